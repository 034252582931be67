import type { Snapshot } from '../../git/repository/snapshot';
import { ancestorsIn, type GraphNode } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { isBranch, isOldHistory, type Ref, type Refs, valueOf } from '../../model/git/refs';
import { base, isCopy, onCommit, onStep, stepId, stepsById, stepsUnder } from '../../model/plan/graph';
import type { Plan, Step, StepId, Target } from '../../model/plan/schema';
import type { Follower } from '../../model/preview/types';
import { refMoved } from '../../model/refusals/refs';
import { sure } from '../../model/refusals/refusal';
import { moveStashes, placeTags, type StashMoves } from './catch-up';
import type { Evaluation } from './evaluation';
import type { RuledHistory } from './ground';
import { place } from './moves';
import { describeSteps, type Question, type Stepped } from './run-steps';
import { followTags, type TagMoves } from './tags';
import type { Walks } from './walks';

interface Following {
  followers: Follower[];
  /** The own commits of those that follow, oldest first, each with a branch that brings it. */
  steps: Step[];
  broughtBy: Map<StepId, string>;
  heads: Map<string, Target>;
}

export interface Followed extends Stepped {
  followers: Follower[];
  heads: ReadonlyMap<string, Target>;
  tags: TagMoves;
  stashes: StashMoves;
}

/** Takes along the branches and tags that are to follow the steps. `outside` is what `commitsElsewhere` gave. */
export async function runFollowers(
  question: Question,
  ruled: RuledHistory,
  own: Stepped,
  outside: readonly GraphNode[],
): Promise<Followed> {
  const { context, snapshot, range } = question;
  const { evaluation } = own;
  const { followers, steps, broughtBy, heads } = planFollowers(outside, snapshot, context.plan, range, evaluation);
  await evaluation.run(steps, new Map());
  const stepped = await describeSteps(question, evaluation, steps, () => true);
  const placements = Array.from(heads, ([ref, to]) => ({ ref, from: valueOf(snapshot.refs, ref), to }));
  const { moves, blockers } = place(snapshot.refs, placements, evaluation);
  const successors = new Map([...own.successors, ...stepped.successors]);
  const { catchUp } = context.plan;
  const tags = catchUp
    ? await placeTags(question, evaluation)
    : await followTags(context.merger.repository.store, snapshot, context.plan, ruled.history, successors);
  const movedSince = catchUp?.tags.filter(({ name, from }) => valueOf(snapshot.refs, name) !== from) ?? [];
  return {
    ...stepped,
    rewrite: { ...stepped.rewrite, moves: [...moves, ...tags.moves] },
    results: stepped.results.map((result) => ({
      ...result,
      follower: sure(broughtBy.get(result.id), 'following branch'),
    })),
    successors,
    blockers: [...blockers, ...movedSince.map(({ name }) => refMoved(name).toJSON())],
    followers,
    heads: new Map([...heads, ...(catchUp?.tags ?? []).map(({ name, to }) => [name, to] as const)]),
    tags,
    stashes: await moveStashes(question, ruled, evaluation),
  };
}

function otherBranches(refs: Refs, { scope, placements }: Plan): Ref[] {
  const placed = new Set([scope.branch, ...placements.map(({ ref }) => ref)]);
  return [...refs.all.values()].filter(({ name }) => isBranch(name) && !isOldHistory(name) && !placed.has(name));
}

/** The commits that only other branches have. */
export async function commitsElsewhere(walks: Walks, refs: Refs, plan: Plan): Promise<GraphNode[]> {
  const { tip, start } = plan.scope;
  const tips = otherBranches(refs, plan).map(({ oid }) => oid);
  return tip && tip !== start ? walks.between(tips, [tip]) : [];
}

/** Finds the branches that sit on rewritten commits, and plans the move of those that are to follow. */
function planFollowers(
  outside: readonly GraphNode[],
  { refs, busyElsewhere }: Snapshot,
  plan: Plan,
  range: GraphNode[],
  evaluation: Evaluation,
): Following {
  const following: Following = { followers: [], steps: [], broughtBy: new Map(), heads: new Map() };
  const { tip, follow } = plan.scope;
  const branches = otherBranches(refs, plan);
  if (!tip || plan.catchUp || !range.length || !branches.length) return following;

  const inRange = new Map(range.map((node) => [node.oid, node]));
  const anchors = new Map<Oid, Target>();
  const anchor = (oid: Oid): Target => {
    const target = anchors.get(oid) ?? (oid === tip ? plan.head : anchorOf(plan, ancestorsIn(inRange, oid)));
    anchors.set(oid, target);
    return target;
  };
  // Commits outside the range that are built on a rewritten one, oldest first.
  const affected = new Map<Oid, GraphNode>();
  const moves = (oid: Oid): boolean =>
    affected.has(oid) || (inRange.has(oid) && evaluation.pointOf(anchor(oid)).commit !== evaluation.afterRules(oid));
  for (const node of [...outside].reverse()) if (node.parents.some(moves)) affected.set(node.oid, node);

  const idOf = (oid: Oid): StepId => stepId(`follow-${oid}`);
  const target = (oid: Oid): Target =>
    affected.has(oid) ? onStep(idOf(oid)) : inRange.has(oid) ? anchor(oid) : onCommit(oid);
  for (const { name, oid } of branches.filter((ref) => moves(ref.oid))) {
    const own = ancestorsIn(affected, oid);
    const busyIn = busyElsewhere.get(name) ?? null;
    const follows = follow.includes(name) && !busyIn;
    following.followers.push({ ref: name, ownCommits: own.size, follows, busyIn });
    if (!follows) continue;
    following.heads.set(name, target(oid));
    for (const commit of own) following.broughtBy.set(idOf(commit), name);
  }
  for (const { oid, parents } of affected.values()) {
    const id = idOf(oid);
    if (following.broughtBy.has(id))
      following.steps.push({ id, action: 'pick', source: oid, parents: parents.map(target) });
  }
  return following;
}

/** The earliest point of the new history that has every surviving one of these commits, so that a branch loses none. */
function anchorOf(plan: Plan, commits: ReadonlySet<Oid>): Target {
  const needed = plan.steps.filter(
    (step) => step.source && commits.has(step.source) && step.action !== 'drop' && !isCopy(step),
  );
  const newest = needed.at(-1);
  if (!newest) return base;
  const byId = stepsById(plan.steps);
  for (const { id } of plan.steps.slice(plan.steps.indexOf(newest))) {
    const under = stepsUnder(byId, onStep(id));
    if (needed.every((step) => under.has(step.id))) return onStep(id);
  }
  return plan.head;
}
