import type { Oid } from '../../model/git/oid';
import { groupOf, isCopy, stepsById } from '../../model/plan/graph';
import type { Plan, Step, Target } from '../../model/plan/schema';
import type { Behaviour, Range } from '../../model/rules/kinds/kind';
import type { TreeMaps } from '../rules/tree-maps';
import type { TreeRules } from '../rules/tree-rules';

/** Which rules cover the commit that each step makes. A range goes by where the steps stand in the plan. */
export class StepCoverage {
  private readonly covered = new Map<Behaviour, (step: Step) => boolean>();

  constructor(
    private readonly maps: TreeMaps,
    /** Where an old commit is in the history that the rules ran on. */
    private readonly locate: (oid: Oid) => Oid,
    private readonly plan: Plan,
  ) {
    for (const rule of maps.rules) if (rule.range) this.covered.set(rule, this.within(rule.range));
  }

  /** For a commit that no step makes. */
  at(commit: Oid): TreeRules {
    return this.maps.at(this.locate(commit));
  }

  of(group: readonly Step[]): TreeRules {
    const source = group[0]?.source;
    const isVendored = !!source && this.maps.vendored.has(this.locate(source));
    return this.maps.covering((rule) => group.some(this.covered.get(rule) ?? (() => true)), isVendored);
  }

  private within({ from, to }: Range): (step: Step) => boolean {
    const { maps, locate, plan } = this;
    const byId = stepsById(plan.steps);
    const stepsOf = (oid: Oid | null): Step[] =>
      plan.steps.filter((step) => oid && step.source === oid && !isCopy(step));
    const [later, earlier] = [maps.commitsIn({ from, to: null }), maps.commitsIn({ from: null, to })];

    // What builds on any step of a squash builds on all of it.
    const after = new Set(stepsOf(from).flatMap(({ id }) => groupOf(plan, id).map((step) => step.id)));
    const startsOutside = !after.size;
    const isAfter = (target: Target): boolean => {
      if (target.kind === 'step') return after.has(target.id);
      const oid = target.kind === 'base' ? plan.scope.onto : target.oid;
      return !!oid && later.has(locate(oid));
    };
    for (const step of plan.steps) {
      // A first commit can have been given a past by a join.
      const isOld = !!step.source && startsOutside && !plan.scope.onto && later.has(locate(step.source));
      if (!from || isOld || step.parents.some(isAfter)) after.add(step.id);
    }

    // Where the range ends outside the plan, it ends for the plan at the last commit that leads there.
    const ends = stepsOf(to).length
      ? stepsOf(to)
      : plan.steps.filter(({ source }) => source && earlier.has(locate(source)));
    const before = new Set(ends.map(({ id }) => id));
    for (const { id, parents } of [...plan.steps].reverse())
      if (before.has(id)) for (const parent of parents) if (parent.kind === 'step') before.add(parent.id);

    return ({ id, source, parents }) => {
      if (byId.has(id)) return after.has(id) && (!to || before.has(id));
      // A branch that follows can come to stand on the start of the range. Its steps are asked about oldest first.
      if ((source && later.has(locate(source))) || parents.some(isAfter)) after.add(id);
      return !!source && after.has(id) && earlier.has(locate(source));
    };
  }
}
