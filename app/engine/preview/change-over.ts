import type { Commit } from '../../git/objects/commit';
import type { Oid } from '../../model/git/oid';
import { isTag, type RefMove } from '../../model/git/refs';
import { additions, noRewrite, type Rewrite } from '../../model/git/rewrite';
import { correctionsOf } from '../../model/rules/kinds';
import type { Behaviour } from '../../model/rules/kinds/kind';
import { correctCommit } from '../rules/mailmap';
import type { RuledHistory } from './ground';
import type { Question } from './run-steps';

export interface ChangedOver {
  rewrite: Rewrite;
  /** Each new commit, with the rules that make it. */
  made: Map<Oid, readonly Behaviour[]>;
  /** By the commit that it follows. */
  after: Map<Oid, Oid>;
}

/** Ends each branch with a commit that does what rules leave to a change-over, where that changes anything. */
export async function addChangeOvers(
  { context: { merger, plan }, snapshot }: Question,
  { rules, whole }: RuledHistory,
  earlier: readonly Rewrite[],
): Promise<ChangedOver> {
  const { store } = merger.repository;
  const result: ChangedOver = { rewrite: noRewrite, made: new Map(), after: new Map() };
  const changeOvers = rules?.maps.rules.flatMap(({ changeOver }) => changeOver ?? []) ?? [];
  if (!rules || !whole || !changeOvers[0]) return result;

  const { message } = changeOvers[0];
  const together = rules.maps.changeOver();
  const user = `${snapshot.user?.name ?? ''} <${snapshot.user?.email ?? ''}> ${plan.time}`;
  const ends = new Map([
    ...whole.before.tips.map(({ name, oid }) => [name, oid] as const),
    ...earlier.flatMap(({ moves }) => moves).map(({ name, to }) => [name, to] as const),
  ]);
  const moves: RefMove[] = [];
  for (const [name, end] of ends) {
    if (!end || isTag(name)) continue;
    const tree = await together.map(await store.treeOf(end));
    if (tree === (await store.treeOf(end))) continue;
    const commit: Commit = { tree, parents: [end], author: user, committer: user, headers: [], message };
    const to = store.writeCommit(correctCommit(commit, correctionsOf(rules.maps.rules)));
    result.made.set(to, together.rules);
    result.after.set(end, to);
    moves.push({ name, from: end, to });
  }
  return { ...result, rewrite: { ...additions([...result.made.keys()]), moves } };
}
