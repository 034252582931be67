import type { History } from '../../git/history/history';
import { vendoredCommits } from '../../git/history/vendored';
import { inBatches } from '../../git/objects/batches';
import type { Commit } from '../../git/objects/commit';
import type { ObjectStore } from '../../git/objects/store';
import { shallowBoundary } from '../../git/repository/ancestry';
import type { Repository } from '../../git/repository/repository';
import { addTo } from '../../model/collections/groups';
import type { Oid } from '../../model/git/oid';
import { imageOf, type Rewrite } from '../../model/git/rewrite';
import type { CallContext } from '../../model/host/call';
import { sure } from '../../model/refusals/refusal';
import type { Behaviour, Fault, Range } from '../../model/rules/kinds/kind';
import type { Claim } from './claim';
import { finalCommit, textFault } from './commit-text';
import type { TreeCheck } from './trees';

/** The commits that joins and rules alone make, each held against the old commit that it stands for. */
export class Unedited {
  /** The new commits that have passed, which a later proof of the same rules need not look at again. */
  readonly proved = new Set<Oid>();
  /** Several old commits lead to one new commit where they were dropped, or came to be the same. */
  private readonly origins = new Map<Oid, Oid[]>();
  private readonly positions = new Map<Oid, number>();
  private readonly ranges = new Map<Behaviour, ReadonlySet<Oid>>();
  private readonly vendored: ReadonlySet<Oid>;

  private constructor(
    private readonly store: ObjectStore,
    private readonly rewrite: Rewrite,
    private readonly rules: readonly Behaviour[],
    /** By their first ids, with the joins' parents. */
    private readonly old: History,
  ) {
    for (const oid of old.commits.keys()) {
      this.positions.set(oid, this.positions.size);
      const now = imageOf(rewrite, oid);
      if (now) addTo(this.origins, now, oid);
    }
    for (const rule of rules) if (rule.range) this.ranges.set(rule, this.covered(rule.range));
    this.vendored = vendoredCommits(old);
  }

  static async read(repository: Repository, { unedited, rules, made }: Claim, call: CallContext): Promise<Unedited> {
    const { store } = repository;
    const boundary = new Set(shallowBoundary(repository));
    const keys = [...unedited.commits.keys(), ...unedited.dropped.keys()].filter((oid) => !made.has(oid));
    const read = async (oid: Oid): Promise<[Oid, Commit]> => {
      const [commit, beneath] = [await store.commit(oid), unedited.rootParents.get(oid)];
      return [oid, beneath || boundary.has(oid) ? { ...commit, parents: beneath ? [beneath] : [] } : commit];
    };
    const commits = parentsFirst(new Map(await inBatches(store, keys, call, 'Checking every commit', read)));
    return new Unedited(store, unedited, rules, { commits, boundary });
  }

  has(commit: Oid): boolean {
    return this.origins.has(commit);
  }

  /** The rules that cover a new commit. */
  rulesAt(commit: Oid): readonly Behaviour[] {
    const origin = this.origins.get(commit)?.[0];
    return origin ? this.rulesOver(origin) : [];
  }

  async check(commit: Oid, trees: TreeCheck): Promise<Fault[]> {
    const faults: Fault[] = [];
    for (const origin of this.origins.get(commit) ?? []) {
      if (this.old.boundary.has(origin)) continue;
      const [old, now] = [sure(this.old.commits.get(origin), 'old commit'), await this.store.commit(commit)];
      const active = this.rulesOver(origin);
      const isDropped = this.rewrite.dropped.has(origin);
      trees.compare(
        { commit: origin, before: old.tree, after: now.tree, applied: active, active },
        this.positions.get(origin),
      );
      const parents = [...new Set(old.parents.flatMap((parent) => imageOf(this.rewrite, parent) ?? []))].join();
      if (isDropped && parents !== commit) faults.push([origin, 'a dropped commit is not replaced by its parent']);
      if (isDropped) continue;
      await trees.expectDone(active, finalCommit(commit, now), now.tree);
      const fault =
        [...new Set(now.parents)].join() === parents ? textFault(old, now, this.rules) : 'the parents differ';
      if (fault) faults.push([origin, fault]);
    }
    return faults;
  }

  /** Of first commits that go and leave nothing in their place, the rules must have taken every file. */
  checkVanished(trees: TreeCheck): void {
    for (const [commit, { tree }] of this.old.commits) {
      if (imageOf(this.rewrite, commit)) continue;
      const active = this.rulesOver(commit);
      trees.compare({ commit, before: tree, after: this.store.emptyTree, applied: active, active });
    }
  }

  private rulesOver(origin: Oid): readonly Behaviour[] {
    const isVendored = this.vendored.has(origin);
    if (!isVendored && !this.ranges.size) return this.rules;
    return this.rules.filter(
      (rule) => (this.ranges.get(rule)?.has(origin) ?? true) && !(isVendored && (rule.supply ?? rule.move)),
    );
  }

  private covered({ from, to }: Range): Set<Oid> {
    const ordered = [...this.old.commits];
    const [after, before] = [new Set(from ? [from] : []), new Set(to ? [to] : [])];
    for (const [oid, { parents }] of ordered) if (!from || parents.some((parent) => after.has(parent))) after.add(oid);
    for (const [oid, { parents }] of ordered.reverse())
      if (before.has(oid)) parents.forEach((parent) => before.add(parent));
    return to ? new Set([...after].filter((oid) => before.has(oid))) : after;
  }
}

function parentsFirst(commits: ReadonlyMap<Oid, Commit>): Map<Oid, Commit> {
  const ordered = new Map<Oid, Commit>();
  const stack = [...commits.keys()].reverse();
  for (let oid = stack.at(-1); oid; oid = stack.at(-1)) {
    const commit = sure(commits.get(oid), 'commit');
    const waiting = commit.parents.filter((parent) => commits.has(parent) && !ordered.has(parent));
    if (waiting.length) stack.push(...waiting);
    else ordered.set(sure(stack.pop(), 'commit'), commit);
  }
  return ordered;
}
