import type { Snapshot } from '../../git/repository/snapshot';
import { type RefMove, type Refs, valueOf } from '../../model/git/refs';
import type { Rewrite } from '../../model/git/rewrite';
import type { Placement, Plan } from '../../model/plan/schema';
import { checkedOutElsewhere, refMoved } from '../../model/refusals/refs';
import type { Problem } from '../../model/refusals/refusal';
import { shortRef } from '../../model/text/show';
import type { Evaluation } from './evaluation';
import { oldHistoryName } from './old-history';

/** Puts refs where steps lead. One that ends where it began still has a move, which overrules that of the rules. */
export function place(
  refs: Refs,
  placements: readonly Placement[],
  evaluation: Evaluation,
): { moves: RefMove[]; blockers: Problem[] } {
  const blockers: Problem[] = [];
  const moves = placements.map(({ ref, from, to }) => {
    const { commit } = evaluation.pointOf(to);
    if (from !== valueOf(refs, ref)) blockers.push(refMoved(ref).toJSON());
    if (from && !commit) {
      const message = `This would leave ${shortRef(ref)} with no commits at all.`;
      blockers.push({ code: 'no-commits-left', message, cure: 'Keep at least one commit.' });
    }
    return { name: ref, from, to: commit };
  });
  return { moves: moves.filter(({ from, to }) => from ?? to), blockers };
}

/** The moves that Apply makes, the edited branch first, and what stands in their way. */
export function finalMoves(
  { refs, busyElsewhere }: Snapshot,
  { scope: { branch, tip, keepOld } }: Plan,
  rewrite: Rewrite,
): { moves: RefMove[]; blockers: Problem[]; oldName: string | null } {
  const own = rewrite.moves.filter(({ name }) => name === branch);
  const moves = [...own, ...rewrite.moves.filter(({ name }) => name !== branch)];
  const blockers = moves.flatMap(({ name }) => {
    const folder = busyElsewhere.get(name);
    return folder ? checkedOutElsewhere(name, folder).toJSON() : [];
  });
  const oldName = tip && own.length ? oldHistoryName(refs, branch) : null;
  if (keepOld && oldName) moves.push({ name: oldName, from: null, to: tip });
  return { moves, blockers, oldName };
}
