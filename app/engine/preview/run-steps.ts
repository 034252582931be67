import type { Snapshot } from '../../git/repository/snapshot';
import type { GraphNode } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { additions, imageOf, type Rewrite } from '../../model/git/rewrite';
import type { CallContext } from '../../model/host/call';
import { withFillsOnFirstSteps } from '../../model/plan/back-fill';
import { foldTargets, isCopy, onStep } from '../../model/plan/graph';
import type { Plan, Step } from '../../model/plan/schema';
import type { StepResult } from '../../model/preview/types';
import { type Problem, sure } from '../../model/refusals/refusal';
import { rootOf } from '../joins/past';
import type { MergeContext } from './apply-answers';
import { findCause } from './cause';
import { Evaluation, type Setting } from './evaluation';
import type { Ground, RuledHistory } from './ground';
import { place } from './moves';
import { mootConflicts, StepRules } from './step-rules';

/** What a preview is asked, which every stage after the rules takes. */
export interface Question {
  context: MergeContext;
  snapshot: Snapshot;
  /** The commits of the plan's scope, children first. */
  range: GraphNode[];
  call: CallContext;
}

export interface Stepped {
  rewrite: Rewrite;
  evaluation: Evaluation;
  /** As they were replayed. */
  steps: Step[];
  results: StepResult[];
  /** The old commits that these steps replace, with what takes the place of each. */
  successors: Map<Oid, Oid | null>;
  blockers: Problem[];
}

const mostCausesSought = 20;

/** Replays the plan's own steps, and puts its branches where it says. */
export async function runSteps(question: Question, ruled: RuledHistory): Promise<Stepped & { unlisted: GraphNode[] }> {
  const { context, snapshot, range } = question;
  const { plan } = context;
  const { branch, tip, stay } = plan.scope;
  const { steps } = withFillsOnFirstSteps(plan);
  const evaluation = evaluationFor(question, ruled, { ...plan, steps });
  await evaluation.run(steps, foldTargets(plan));

  const placements = [
    ...(stay.includes(branch) ? [] : [{ ref: branch, from: tip, to: plan.head }]),
    ...plan.placements,
  ];
  const { moves, blockers } = place(snapshot.refs, placements, evaluation);
  const inRange = new Set(range.map(({ oid }) => oid));
  // A copy of a commit, for another branch or a second time, replaces nothing.
  const stepped = await describeSteps(
    question,
    evaluation,
    steps,
    (step) => !!step.source && (inRange.has(step.source) || !!plan.catchUp) && !isCopy(step),
  );
  const listed = new Set(steps.map(({ source }) => source));
  const movesAnything = ruled.history.moves.length > 0 || moves.some(({ from, to }) => from !== to);
  // Catching up leaves the old history behind on purpose, also where a merge brings it into the range.
  const unlisted = movesAnything && !plan.catchUp ? range.filter(({ oid }) => !listed.has(oid)) : [];
  const dropped = new Map([...stepped.rewrite.dropped, ...unlisted.map(({ oid }) => [oid, null] as const)]);
  for (const { oid } of unlisted) stepped.successors.set(oid, null);
  return {
    ...stepped,
    rewrite: { ...stepped.rewrite, dropped, moves },
    blockers: [...blockers, ...strandedSteps(stepped.results)],
    unlisted,
  };
}

function evaluationFor({ context, snapshot, range, call }: Question, ruled: RuledHistory, plan: Plan): Evaluation {
  const stampOf = (person: Snapshot['user']): string => `${person?.name ?? ''} <${person?.email ?? ''}> ${plan.time}`;
  const stamps = { author: stampOf(snapshot.author), committer: stampOf(snapshot.user) };
  const root =
    plan.scope.tip && ruled.history.rootParents.size
      ? rootOf(new Map(range.map((node) => [node.oid, node])), plan.scope.tip)
      : null;
  const on = (ground: Ground): Setting => {
    const past = root && ground.history.rootParents.get(root);
    return { context, ground, stamps, beginning: past ? imageOf(ground.history, past) : null };
  };
  if (!ruled.rules) return new Evaluation(on(ruled), call);
  const { maps } = ruled.rules;
  const plain = new Evaluation(
    { ...on(ruled.plain), context: { ...context, isMoot: mootConflicts(maps.rules) } },
    call,
  );
  return new Evaluation(
    { ...on(ruled), ruled: { plain, rules: new StepRules(maps, ruled.plain.history, plan) } },
    call,
  );
}

/** What has become of steps that have run. `replaces` tells those that stand for their source. */
export async function describeSteps(
  { context, range }: Question,
  evaluation: Evaluation,
  steps: Step[],
  replaces: (step: Step) => boolean,
): Promise<Omit<Stepped, 'blockers'>> {
  const results = steps.map(({ id }) => sure(evaluation.results.get(id), 'step result'));
  const conflicts = results.flatMap((result) => result.conflicts.map((conflict) => ({ result, conflict })));
  for (const { result, conflict } of conflicts.slice(0, mostCausesSought))
    conflict.cause = await findCause(context, range, result, conflict);

  const [commits, dropped, successors] = [new Map<Oid, Oid>(), new Map<Oid, Oid | null>(), new Map<Oid, Oid | null>()];
  for (const [n, step] of steps.entries()) {
    const { source, commit, state } = sure(results[n], 'step result');
    if (!source || !replaces(step)) continue;
    // Of a split commit, the last part stands for it.
    if (commit) commits.set(source, commit);
    else dropped.set(source, evaluation.pointOf(onStep(step.id)).commit);
    // Where only the rules leave a step with nothing to say, what is beneath it stands for it.
    const standIn =
      commit ?? (evaluation.isLeftOutByRules(step.id) ? evaluation.pointOf(onStep(step.id)).commit : null);
    const isByRules = standIn
      ? standIn === evaluation.afterRules(source)
      : evaluation.isEmptiedAnyway(source) && state === 'empty';
    if (state !== 'upstream' && !isByRules) successors.set(source, standIn ?? successors.get(source) ?? null);
  }
  for (const source of commits.keys()) dropped.delete(source);
  const standing = new Set(commits.values());
  const added = additions(results.flatMap(({ commit }) => (commit && !standing.has(commit) ? commit : [])));
  return {
    rewrite: { ...added, commits: new Map([...added.commits, ...commits]), dropped },
    evaluation,
    steps,
    results,
    successors,
  };
}

function strandedSteps(results: StepResult[]): Problem[] {
  return results
    .filter(({ state }) => state === 'stranded')
    .map(({ subject }) => ({
      code: 'nothing-to-squash-into',
      message: `"${subject}" has no older commit in the plan to be squashed into.`,
      cure: 'Move it after another commit, or pick it instead.',
    }));
}
