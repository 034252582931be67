import { walk } from '../../git/repository/ancestry';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import { isBranch, isOldHistory, isTag, type RefMove, type Refs } from '../../model/git/refs';
import type { Plan } from '../../model/plan/schema';

/** The other branches and tags that stand on commits which these moves, an undo or redo of the plan, take away. */
export async function strandedBy(
  repository: Repository,
  refs: Refs,
  moves: readonly RefMove[],
  plan: Plan,
): Promise<string[]> {
  const moving = new Set(moves.map(({ name }) => name));
  const others = [...refs.all.values()].flatMap(({ name, commit }) =>
    commit && !moving.has(name) && !isOldHistory(name) && (isBranch(name) || isTag(name)) ? { name, commit } : [],
  );
  if (!others.length) return [];
  const ends = (end: 'from' | 'to'): Oid[] =>
    moves.flatMap(
      (move) => (!isOldHistory(move.name) && (isBranch(move.name) || move.name === 'HEAD') && move[end]) || [],
    );
  // What the plan built on was there before it, and belongs to other branches in its own right.
  const targets = [plan.head, ...plan.steps.flatMap(({ parents }) => parents)];
  const builtOn = targets.flatMap((target) => (target.kind === 'commit' ? target.oid : []));
  const isRewritten = plan.rules.length > 0;
  const staying = [...ends('to'), ...(isRewritten ? [] : [...builtOn, ...(plan.scope.onto ? [plan.scope.onto] : [])])];
  const options = ['--topo-order', '--reverse', '--ignore-missing'];
  const leaving = new Set((await walk(repository, ends('from'), staying, options)).map(({ oid }) => oid));
  const tips = leaving.size ? others.map(({ commit }) => commit) : [];
  for (const { oid, parents } of await walk(repository, tips, staying, options)) {
    if (parents.some((parent) => leaving.has(parent))) leaving.add(oid);
  }
  return others.flatMap(({ name, commit }) => (leaving.has(commit) ? name : []));
}
