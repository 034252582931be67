import { ancestorsIn } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { freshId, onCommit, onStep, stepId } from '../../model/plan/graph';
import type { Step, StepId, Target } from '../../model/plan/schema';
import type { Stranded } from './behind';
import type { Matched } from './replaced';

/** Works out where in the new history each thing goes that stands on the old, and the steps that take commits there. */
export class NewPlaces {
  /** Oldest first. */
  readonly steps: Step[] = [];
  private readonly counterparts = new Map<Oid, Oid>();
  private readonly made = new Map<string, StepId>();
  /** Own commits, each with the end of the server's branch that it is to follow. */
  private readonly ends = new Map<Oid, Oid>();

  constructor(
    private readonly stranded: Stranded,
    { old, fresh, twins }: Matched,
    /** Replaced commits that come along all the same. Oldest first. */
    private readonly kept: readonly Oid[],
  ) {
    const { commits, ranges } = stranded.replaced;
    const age = new Map(fresh.map(({ oid }, n) => [oid, n]));
    const ageOf = (oid: Oid): number => age.get(oid) ?? fresh.length;
    const parentsOf = new Map(old.map(({ oid, parents }) => [oid, parents]));
    // The latest commit that has all of its past, since the rewrite may have reordered, squashed or dropped.
    for (const oid of [...stranded.replaced.graph.keys()].reverse()) {
      const below = parentsOf.get(oid)?.map((parent) => (commits.has(parent) ? this.counterparts.get(parent) : parent));
      const [latest] = [twins.get(oid), ...(below ?? [])]
        .flatMap((each) => each ?? [])
        .sort((a, b) => ageOf(a) - ageOf(b));
      if (latest) this.counterparts.set(oid, latest);
    }
    // A first commit that went, as one that only repeated an older history does, stands where its child was put.
    const freshParents = new Map(fresh.map(({ oid, parents }) => [oid, parents[0]]));
    for (const {
      oid,
      parents: [parent],
    } of old) {
      const child = this.counterparts.get(oid);
      const place = child && (twins.has(oid) ? freshParents.get(child) : child);
      if (parent && place && commits.has(parent) && !this.counterparts.has(parent))
        this.counterparts.set(parent, place);
    }
    for (const range of ranges)
      for (const oid of range.old) if (!this.counterparts.has(oid)) this.counterparts.set(oid, range.tip);
  }

  /** Has a branch go on from the end of the server's, as a pull would. Call before `of`. The first branch to ask wins. */
  follow(tip: Oid, end: Oid): void {
    const first = this.firstParents(tip).findLast((oid) => this.stranded.own.has(oid));
    if (first && !this.ends.has(first)) this.ends.set(first, end);
  }

  /** Where a commit goes. `end` is for one that was itself replaced. */
  of(tip: Oid, end?: Oid): Target {
    const { own, replaced } = this.stranded;
    if (!own.has(tip)) return this.ofOld(tip, end);
    const needed = ancestorsIn(replaced.graph, tip);
    for (const { oid, parents } of [...replaced.graph.values()].reverse()) {
      if (!own.has(oid) || !needed.has(oid) || this.made.has(oid)) continue;
      const targets = parents.map((parent, n) =>
        own.has(parent) ? onStep(stepId(parent)) : this.ofOld(parent, n ? undefined : this.ends.get(oid)),
      );
      this.add(oid, stepId(oid), oid, targets);
    }
    return onStep(stepId(tip));
  }

  /** For a stash, which needs no commit to come along that nothing else leads to. Call last. */
  beneath(commit: Oid): Target {
    const { own } = this.stranded;
    const base = this.firstParents(commit).find((oid) => this.made.has(oid) || !own.has(oid)) ?? commit;
    return this.made.has(base) ? onStep(stepId(base)) : onCommit(this.counterparts.get(base) ?? base);
  }

  private ofOld(commit: Oid, end: Oid | undefined): Target {
    const counterpart = this.counterparts.get(commit);
    if (!counterpart) return onCommit(commit);
    const past = this.kept.length ? ancestorsIn(this.stranded.replaced.graph, commit) : new Set();
    let target = onCommit(end ?? counterpart);
    for (const source of this.kept.filter((oid) => past.has(oid))) {
      const key = JSON.stringify([source, target]);
      const isFirst = !this.steps.some((step) => step.source === source);
      target = onStep(
        this.made.get(key) ?? this.add(key, isFirst ? stepId(source) : freshId(this.steps, 'copy'), source, [target]),
      );
    }
    return target;
  }

  private add(key: string, id: StepId, source: Oid, parents: Target[]): StepId {
    this.made.set(key, id);
    this.steps.push({ id, action: 'pick', source, parents });
    return id;
  }

  /** From a commit down to the first that is not this clone's own. */
  firstParents(tip: Oid): Oid[] {
    const chain = [tip];
    for (const oid of chain) {
      const [parent] = this.stranded.own.has(oid) ? (this.stranded.replaced.graph.get(oid)?.parents ?? []) : [];
      if (parent) chain.push(parent);
    }
    return chain;
  }
}
