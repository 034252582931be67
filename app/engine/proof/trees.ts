import { inBatches } from '../../git/objects/batches';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import type { Behaviour, Fault, FinalCommit } from '../../model/rules/kinds/kind';
import type { ExpectedBytes } from './bytes';
import type { TreeChange } from './claim';
import { Comparison } from './comparison';
import { ContentCheck } from './content';
import { Finished } from './finished';
import { Selected } from './selected';

/** Collects trees, and then checks two things of them: that nothing else changed, and that each rule was carried out. */
export class TreeCheck {
  private readonly comparisons = new Map<string, Comparison>();
  private readonly waiting: { comparison: Comparison; change: TreeChange; position: number }[] = [];
  private readonly finished = new Map<string, Finished>();
  private readonly keys = new WeakMap<readonly Behaviour[], string>();
  private readonly numbers = new Map<Behaviour, number>();
  private readonly earlierCleanups = new Map<Behaviour | undefined, readonly Behaviour[]>();

  constructor(
    private readonly repository: Repository,
    private readonly bytes: ExpectedBytes,
  ) {}

  /** Commits that are neighbours by `position` are compared one after the other, since they have most in common. */
  compare(change: TreeChange, position = 0): void {
    const key = `${this.keyOf(change.applied)} ${this.keyOf(change.active)} ${change.isRuled}`;
    const comparison = this.comparisons.get(key) ?? new Comparison(this.repository.store, this.bytes.outside, change);
    this.comparisons.set(key, comparison);
    for (const rule of change.cleanup ?? []) this.earlierCleanups.set(rule, change.cleanup ?? []);
    this.waiting.push({ comparison, change, position });
  }

  async expectDone(rules: readonly Behaviour[], commit: FinalCommit, tree: Oid): Promise<void> {
    if (!rules.length) return;
    const key = this.keyOf(rules);
    const finished = this.finished.get(key) ?? new Finished(this.repository.store, this.bytes, rules);
    this.finished.set(key, finished);
    await finished.add(commit, tree);
  }

  async faults(planRules: readonly Behaviour[], call: CallContext): Promise<Fault[]> {
    const { repository, bytes } = this;
    const waiting = this.waiting.splice(0).sort((a, b) => a.position - b.position);
    await inBatches(repository.store, waiting, call, 'Checking every commit', ({ comparison, change }) =>
      comparison.add(change),
    );
    const paths = new Set([
      ...[...this.comparisons.values()].flatMap((comparison) =>
        [...comparison.differences.values()].flatMap(({ source }) => (source ? comparison.oldPathsOf(source) : [])),
      ),
      ...[...this.finished.values()].flatMap((finished) => finished.oldPaths()),
    ]);
    const selected = await Selected.among(repository, [...this.numbers.keys()], [...paths], call);
    const planOf = ([rule]: readonly Behaviour[]): readonly Behaviour[] => this.earlierCleanups.get(rule) ?? planRules;
    const faults: Fault[][] = [];
    for (const comparison of this.comparisons.values())
      faults.push(
        await new ContentCheck(repository.store, bytes, selected, comparison, planOf(comparison.rules.active)).faults(
          call,
        ),
      );
    for (const finished of this.finished.values())
      faults.push(await finished.faults(selected, planOf(finished.rules), call));
    return faults.flat();
  }

  private keyOf(rules: readonly Behaviour[]): string {
    const known = this.keys.get(rules);
    if (known !== undefined) return known;
    for (const rule of rules) if (!this.numbers.has(rule)) this.numbers.set(rule, this.numbers.size);
    const key = rules.map((rule) => this.numbers.get(rule)).join();
    this.keys.set(rules, key);
    return key;
  }
}
