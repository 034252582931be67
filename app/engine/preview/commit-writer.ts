import type { Commit } from '../../git/objects/commit';
import type { ObjectStore } from '../../git/objects/store';
import type { Oid } from '../../model/git/oid';
import type { Rewrite } from '../../model/git/rewrite';
import { rewritesAll } from '../../model/plan/commit-options';
import { isCopy } from '../../model/plan/graph';
import type { Plan, Step, StepId } from '../../model/plan/schema';
import { sure } from '../../model/refusals/refusal';
import { correctionsOf } from '../../model/rules/kinds';
import type { Behaviour } from '../../model/rules/kinds/kind';
import { correctCommit } from '../rules/mailmap';
import { reviseMessage } from '../rules/revise-message';
import { commitFor, type Stamps } from './commit-for';
import { withCommitOptions } from './commit-options';
import { requote } from './requote';
import type { Source } from './sources';

/** Writes the commits that steps make, with their messages and names. */
export class CommitWriter {
  /** Whether any commit was made in the user's name. */
  stamped = false;
  /** The plan's options are for its own steps, and not for those that following branches bring. */
  private readonly ownSteps: ReadonlySet<StepId>;
  private readonly sourceOf = new Map<Oid, Oid | null>();
  /** For each commit that a step stands for: its new id, or null until it has one. */
  private readonly newIds = new Map<Oid, Oid | null>();

  constructor(
    private readonly store: ObjectStore,
    private readonly plan: Plan,
    private readonly ruled: Rewrite,
    private readonly stamps: Stamps,
    private readonly rules: readonly Behaviour[],
  ) {
    this.ownSteps = new Set(plan.steps.map(({ id }) => id));
    for (const step of plan.steps) if (step.source && !isCopy(step)) this.newIds.set(step.source, null);
  }

  isOwn(step: Step): boolean {
    return this.ownSteps.has(step.id);
  }

  write(group: Step[], sources: ReadonlyMap<StepId, Source>, tree: Oid, parents: Oid[]): Oid {
    const first = sure(group[0], 'step in a group');
    const made = commitFor(
      group.map((step) => this.withRuledMessages(step)),
      this.ruledSources(group, sources),
      tree,
      parents,
      this.stamps,
      this.isOwn(first) && rewritesAll(this.plan),
    );
    const oid =
      typeof made === 'string' ? made : this.writeDistinct(first, this.finish(made, first, sources.get(first.id)));
    this.sourceOf.set(oid, first.source);
    for (const step of group) if (step.source && !isCopy(step)) this.newIds.set(step.source, oid);
    return oid;
  }

  private withRuledMessages(step: Step): Step {
    const { message, joined } = step;
    return {
      ...step,
      ...(message !== undefined && { message: reviseMessage(message, this.rules) }),
      ...(joined && { joined: { ...joined, message: reviseMessage(joined.message, this.rules) } }),
    };
  }

  /** A commit that the rules drop has not been through them, and its message can still be used. */
  private ruledSources(group: Step[], sources: ReadonlyMap<StepId, Source>): Map<StepId, Source> {
    return new Map(
      group.flatMap(({ id }): [StepId, Source][] => {
        const source = sources.get(id);
        if (!source?.emptiedByRules) return source ? [[id, source]] : [];
        return [
          [id, { ...source, commit: { ...source.commit, message: reviseMessage(source.commit.message, this.rules) } }],
        ];
      }),
    );
  }

  private finish(made: Commit, first: Step, source: Source | undefined): Commit {
    const commit = this.isOwn(first) ? withCommitOptions(made, first, this.plan) : made;
    const now = (old: Oid): Oid | null =>
      (this.newIds.has(old) ? this.newIds.get(old) : this.ruled.commits.get(old)) ?? null;
    // An author who comes from a cleaned commit has been corrected once, and twice could make them someone else.
    const isCorrected = first.source && source && !source.emptiedByRules && !first.author?.name && !first.author?.email;
    const corrected = correctCommit(commit, correctionsOf(this.rules), isCorrected ? ['committer'] : undefined);
    return { ...corrected, message: requote(corrected.message, this.ruled, now) };
  }

  /** Two commits that differed only in their committer would become one, so the later is dated a second on. */
  private writeDistinct({ source }: Step, commit: Commit): Oid {
    this.stamped = true;
    for (let { committer } = commit; ;) {
      const oid = this.store.writeCommit({ ...commit, committer });
      const twin = this.sourceOf.get(oid);
      if (!twin || !source || twin === source) return oid;
      committer = committer.replace(/\d+(?= [+-]\d{4}$)/, (seconds) => String(Number(seconds) + 1));
    }
  }
}
