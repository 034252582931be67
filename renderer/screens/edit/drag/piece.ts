import type { Shares, ShownHunk, Uncommitted } from '../../../../app/api/contract';
import { addStep, duplicateOf, idFor, type NewStep } from '../../../../app/model/plan/add';
import type { Plan, StepId } from '../../../../app/model/plan/schema';
import { fileName } from '../../../../app/model/text/show';
import { useCommitStore } from '../../../state/commits';
import { call } from '../../../state/engine/client';

/** A file or a hunk of a step's change, or of uncommitted work. */
export interface Piece {
  owner: StepId | Uncommitted;
  /** The piece is part 1. */
  shares: Shares;
}

export const ownerOf = ({ owner }: Piece): StepId[] => (typeof owner === 'string' ? [owner] : []);

export const lineCount = ({ removed, added }: ShownHunk): number => removed.length + added.length;

export function movePiece(plan: Plan, { owner, shares }: Piece, target: StepId, signal?: AbortSignal): Promise<Plan> {
  if (owner === target) return Promise.resolve(plan);
  if (typeof owner === 'string') return call('changes.move', { plan, id: owner, shares, target }, { signal });
  return call('changes.take', { plan, id: target, shares, work: owner }, { signal });
}

/** The new commit keeps the author and date of the one that the piece comes from. */
export function pieceToNewCommit(
  plan: Plan,
  piece: Piece,
  after: StepId | 'newest' | null,
  signal?: AbortSignal,
): Promise<Plan> {
  const source = plan.steps.find(({ id }) => id === piece.owner)?.source;
  const commit = source && useCommitStore.getState().commits.get(source);
  const message = `Change ${fileName(piece.shares[0]?.path ?? '')}\n`;
  const step: NewStep = commit ? { ...duplicateOf(commit), message } : { source: null, message };
  return movePiece(addStep(plan, after, step), piece, idFor(plan, step), signal);
}
