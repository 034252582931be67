import type { Snapshot } from '../../git/repository/snapshot';
import { valueOf, type RefMove } from '../../model/git/refs';
import type { Plan } from '../../model/plan/schema';
import { checkedOutElsewhere, refMoved } from '../../model/refusals/refs';
import type { Problem } from '../../model/refusals/refusal';
import { shortRef } from '../../model/text/show';
import type { Evaluation } from './evaluation';
import type { Following } from './followers';
import type { RuledHistory } from './rewrite';

/** Every ref that the plan moves, the edited branch first, and what stands in the way. */
export function planMoves(
  { refs, busyElsewhere }: Snapshot,
  plan: Plan,
  evaluation: Evaluation,
  following: Following,
  ruled: RuledHistory,
): { moves: RefMove[]; blockers: Problem[] } {
  const { branch, tip, stay } = plan.scope;
  const blockers: Problem[] = [];
  const moves = new Map<string, RefMove>();
  const placements = [
    ...(stay.includes(branch) ? [] : [{ ref: branch, from: tip, to: plan.head }]),
    ...plan.placements,
    ...Array.from(following.heads, ([ref, to]) => ({ ref, from: valueOf(refs, ref), to })),
  ];
  for (const { ref, from, to } of placements) {
    const { commit } = evaluation.pointOf(to);
    const closing = from && ruled.closings.get(from);
    moves.set(ref, { name: ref, from, to: closing ?? commit });
    if (closing && commit !== evaluation.afterRules(from)) {
      const message = `A change-over commit for line endings cannot be added while ${shortRef(ref)} is being edited.`;
      blockers.push({ code: 'change-over-with-edits', message, cure: 'Apply one of the two first, then the other.' });
    }
    if (from !== valueOf(refs, ref)) blockers.push(refMoved(ref).toJSON());
    if (from && !commit) {
      const message = `This would leave ${shortRef(ref)} with no commits at all.`;
      blockers.push({ code: 'no-commits-left', message, cure: 'Keep at least one commit.' });
    }
  }
  for (const move of ruled.moves) if (!moves.has(move.name)) moves.set(move.name, move);

  const real = [...moves.values()].filter(({ from, to }) => from !== to);
  for (const { name } of real) {
    const folder = busyElsewhere.get(name);
    if (folder) blockers.push(checkedOutElsewhere(name, folder).toJSON());
  }
  return { moves: real, blockers };
}
