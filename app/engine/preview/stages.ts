import type { GraphNode } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { isTag } from '../../model/git/refs';
import { compose, imageOf, noRewrite, reachableOnly, type Rewrite } from '../../model/git/rewrite';
import type { Problem } from '../../model/refusals/refusal';
import type { Claim } from '../proof/claim';
import type { ChangedOver } from './change-over';
import type { Followed } from './followers';
import type { RuledHistory } from './ground';
import type { Question, Stepped } from './run-steps';

/** What each stage of a plan gave. */
export interface Stages {
  ruled: RuledHistory;
  own: Stepped & { unlisted: GraphNode[] };
  followed: Followed;
  changedOver: ChangedOver;
}

/** All stages as one rewrite, less what was only worked on. With rules or joins, also every commit that is left. */
export async function composeStages(
  { call }: Question,
  { ruled, own, followed, changedOver }: Stages,
): Promise<{ rewrite: Rewrite; commits: Set<Oid> | null }> {
  const rewrite = compose(ruled.history, own.rewrite, followed.rewrite, changedOver.rewrite);
  if (!ruled.whole) return { rewrite, commits: null };
  const { joined, parents } = ruled.whole;
  const ends = new Map(
    joined.tips.map(({ name, commit }) => [name, imageOf(ruled.rules?.rewrite ?? noRewrite, commit)]),
  );
  for (const { name, to } of [...own.rewrite.moves, ...followed.rewrite.moves, ...changedOver.rewrite.moves])
    ends.set(name, isTag(name) ? (followed.tags.commits.get(name) ?? to) : to);
  const commits = await parents.reachable(
    [...ends.values()].flatMap((oid) => oid ?? []),
    call,
  );
  return { rewrite: reachableOnly(rewrite, (oid) => commits.has(oid)), commits };
}

export function claimOf(
  { context, snapshot }: Question,
  stages: Stages,
  rewrite: Rewrite,
  commits: Set<Oid> | null,
): Claim {
  const { ruled, own, followed, changedOver } = stages;
  const { results, trees } = own.evaluation;
  return {
    plan: context.plan,
    refs: snapshot.refs,
    rewrite,
    unedited: ruled.history,
    rules: ruled.rules?.maps.rules ?? [],
    commits: [...(commits ?? [])],
    made: new Map([...(ruled.rules?.made ?? []), ...changedOver.made]),
    grafted: ruled.graft?.trees ?? [],
    steps: [...own.steps, ...followed.steps],
    results,
    trees,
    heads: followed.heads,
  };
}

export function blockersOf({ snapshot }: Question, { ruled, own, followed, changedOver }: Stages): Problem[] {
  const { writer, blockers } = own.evaluation;
  const lacksUser = !snapshot.user && (writer.stamped || changedOver.made.size > 0);
  return [...own.blockers, ...followed.blockers, ...ruled.blockers, ...blockers, ...(lacksUser ? [noUser] : [])];
}

const noUser: Problem = {
  code: 'no-identity',
  message: 'Git does not know your name and e-mail address, which every rewritten commit records.',
  cure: 'Run: git config --global user.name "Your Name", and: git config --global user.email you@example.com',
};
