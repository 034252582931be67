import { create } from 'zustand';
import type { ResultOf } from '../../../../app/api/contract';
import { isOid, type Oid } from '../../../../app/model/git/oid';
import { isTag } from '../../../../app/model/git/refs';
import { addStep } from '../../../../app/model/plan/add';
import { movable } from '../../../../app/model/plan/movable';
import { moveSteps } from '../../../../app/model/plan/move';
import type { Plan, StepId } from '../../../../app/model/plan/schema';
import { squashInto } from '../../../../app/model/plan/selection';
import { problemOf } from '../../../../app/model/refusals/refusal';
import { gapOf, neededFor, type Place } from '../../../../app/model/rows/places';
import { fileName, shortRef } from '../../../../app/model/text/show';
import { useCommitStore } from '../../../state/commits';
import { openEditDialog } from '../../../state/edit-dialog';
import { editPlan, editPlanInEngine } from '../../../state/edit-plan';
import { call } from '../../../state/engine/client';
import { plannedRows } from '../../../state/history';
import { planHolding, withHeld } from '../../../state/hold';
import { attempt } from '../../../state/notices';
import { currentPlan } from '../../../state/plan';
import { usePreviewStore } from '../../../state/preview';
import { moveBranchOnto } from '../../../state/rescope';
import { editBranch } from '../../../state/workspace';
import { announce } from '../../../ui/announce';
import type { Tone } from '../../../ui/classes';
import { movePiece, ownerOf, type Piece, pieceToNewCommit } from './piece';

/** `place` is null while the pointer is off the list. */
export type Drag =
  | { kind: 'steps'; ids: StepId[]; label: string; place: Place | null; byKeyboard: boolean }
  /** A branch, to be built on another commit, or a tag, to be moved to one. */
  | { kind: 'ref'; name: string; onto: Oid | null }
  /** A commit of another branch, to be copied into this one. */
  | { kind: 'commit'; oid: Oid; label: string; place: Place | null }
  /** A file or a hunk, bound for a commit or, in a gap, for a new one. */
  | { kind: 'changes'; piece: Piece; label: string; place: Place | null };

type Placed = Exclude<Drag, { kind: 'ref' }> & { place: Place };
const isPlaced = (drag: Drag): drag is Placed => drag.kind !== 'ref' && drag.place !== null;

/** What a draggable element gives to dnd-kit. `target` is what the pointer went down on. */
export interface DragData {
  start(target: EventTarget | null): Drag | null;
}

export interface Verdict {
  tone: Tone;
  text: string;
}

/** The drag under way, by mouse or by keyboard, and what would come of dropping it where it is. */
export const useDrag = create<{ drag: Drag | null; verdict: Verdict | null }>(() => ({ drag: null, verdict: null }));

let probing: AbortController | undefined;

export function setDrag(drag: Drag | null): void {
  probing?.abort();
  useDrag.setState({ drag, verdict: null });
  const { signal } = (probing = new AbortController());
  if (!drag) return;
  const tell = (verdict: Verdict | null): void => {
    if (signal.aborted) return;
    useDrag.setState({ verdict });
    if (verdict) announce(`Moving ${describe(drag)}: ${verdict.text}.`);
    // The pointer rests, so a drop is likely. Working it out now leaves the drop's own time to rendering.
    if (drag.kind === 'steps' && isPlaced(drag) && verdict?.tone === 'green' && lastMove?.drag !== drag)
      setTimeout(() => signal.aborted || moved(currentPlan(), drag));
  };
  judge(drag, signal).then(tell, (error: unknown) => tell({ tone: 'red', text: problemOf(error).message }));
}

function nameOf(key: StepId): string {
  const commit = isOid(key) ? useCommitStore.getState().commits.get(key) : undefined;
  return `“${usePreviewStore.getState().results.get(key)?.subject ?? commit?.subject ?? 'a commit'}”`;
}

/** What is dragged and where it is, in words. */
function describe(drag: Drag): string {
  const what = `“${dragLabel(drag)}”`;
  if (drag.kind === 'ref') return what;
  if (!drag.place) return `${what}, off the list`;
  const { key, side } = drag.place;
  if (side === 'into') return `${what} into ${nameOf(key)}`;
  const rows = plannedRows();
  const from = rows.indexOf(key) + (side === 'before' ? 1 : 0);
  const older = rows.all.find(
    (row, at) => at >= from && row.side !== 'other' && !(drag.kind === 'steps' && drag.ids.includes(row.key)),
  );
  return older ? `${what} to follow ${nameOf(older.key)}` : `${what} to the start`;
}

export function cancelDrag(): void {
  if (useDrag.getState().drag) announce('Cancelled. Nothing moved.');
  setDrag(null);
}

/** The commits that the plan must hold for a drop. */
function neededBy(drag: Placed): StepId[] {
  const own = drag.kind === 'steps' ? drag.ids : drag.kind === 'changes' ? ownerOf(drag.piece) : [];
  return [...own, ...neededFor(drag.place, currentPlan().scope)];
}

async function judge(drag: Drag, signal: AbortSignal): Promise<Verdict | null> {
  if (drag.kind === 'ref') {
    if (!drag.onto) return { tone: 'grey', text: 'drop on a commit' };
    return { tone: 'blue', text: isTag(drag.name) ? 'move the tag here' : 'build on this commit' };
  }
  if (!isPlaced(drag)) return { tone: 'grey', text: 'let go to cancel' };
  // Rows that the pointer only passes over are not worth trying.
  await new Promise((resolve) => setTimeout(resolve, 25));
  if (signal.aborted) return null;
  const conflicts = await probe(drag, signal);
  if (!conflicts) return { tone: 'grey', text: 'stays where it is' };
  const { results } = usePreviewStore.getState();
  const own = conflicts.find(({ id }) => (drag.kind === 'steps' ? drag.ids.includes(id) : !results.has(id)));
  const conflict = own ?? conflicts.find(({ id }) => results.get(id)?.state !== 'conflict');
  if (conflict) return { tone: 'red', text: `${own ? 'conflict' : 'causes a conflict'} in ${fileName(conflict.path)}` };
  const isInto = drag.place.side === 'into';
  if (drag.kind === 'steps' && isInto) return { tone: 'purple', text: 'squashes into this commit' };
  return { tone: 'green', text: drag.kind === 'changes' && !isInto ? 'becomes a new commit' : 'applies cleanly here' };
}

/** The conflicts that the plan would have after a drop; null if the drop changes nothing. */
async function probe(drag: Placed, signal: AbortSignal): Promise<ResultOf<'plan.probeMove'>> {
  const plan = await planHolding(neededBy(drag), signal);
  if (drag.kind === 'steps' && plan === currentPlan()) {
    const ids = movable(plan, drag.ids);
    const into = drag.place.side === 'into' ? drag.place.key : undefined;
    return call('plan.probeMove', { ids, gap: gapOf(plan, ids, drag.place), into }, { signal });
  }
  const tried = drag.kind === 'steps' ? moved(plan, drag) : await dropped(plan, drag, signal);
  return tried === plan ? null : call('plan.probe', { plan: tried }, { signal });
}

let lastMove: { plan: Plan; drag: Drag; result: Plan } | undefined;

/** Remembers its last answer. */
function moved(plan: Plan, drag: Placed & { kind: 'steps' }): Plan {
  if (lastMove?.plan === plan && lastMove.drag === drag) return lastMove.result;
  const { place } = drag;
  const ids = movable(plan, drag.ids);
  const result =
    place.side === 'into' ? squashInto(plan, ids, place.key) : moveSteps(plan, ids, gapOf(plan, ids, place));
  lastMove = { plan, drag, result };
  return result;
}

/** The plan after a commit or changes are dropped in it. */
async function dropped(plan: Plan, drag: Placed & { kind: 'commit' | 'changes' }, signal?: AbortSignal): Promise<Plan> {
  if (drag.kind === 'changes' && drag.place.side === 'into') return movePiece(plan, drag.piece, drag.place.key, signal);
  const after = plan.steps[gapOf(plan, [], drag.place) - 1]?.id ?? null;
  return drag.kind === 'commit'
    ? addStep(plan, after, { source: drag.oid })
    : pieceToNewCommit(plan, drag.piece, after, signal);
}

/** Makes a whole move at once. It is worked out in its turn, since the one before may still wait for a wider plan. */
export function moveInTurn(workOut: () => (Drag & { kind: 'steps' }) | null): void {
  let drag: ReturnType<typeof workOut>;
  const needed = (): StepId[] => {
    drag = workOut();
    return drag && isPlaced(drag) ? neededBy(drag) : [];
  };
  withHeld(needed, () => {
    const move = drag;
    if (!move || !isPlaced(move)) return;
    announce(`Moved ${describe(move)}.`);
    editPlan((plan) => moved(plan, move));
  });
}

/** Puts down the drag under way. */
export function drop(): void {
  const { drag } = useDrag.getState();
  if (drag?.kind === 'ref' && drag.onto) {
    setDrag(null);
    return attempt(moveRef(drag.name, drag.onto));
  }
  if (!drag || !isPlaced(drag)) return cancelDrag();
  announce(`Moved ${describe(drag)}.`);
  setDrag(null);
  withHeld(neededBy(drag), () => {
    if (drag.kind === 'steps') editPlan((plan) => moved(plan, drag));
    else attempt(editPlanInEngine((plan) => dropped(plan, drag)));
  });
}

async function moveRef(name: string, onto: Oid): Promise<void> {
  if (isTag(name)) return openEditDialog({ kind: 'ref', action: 'move-tag', ref: name, at: onto });
  if (name !== currentPlan().scope.branch) await editBranch(name);
  if (onto !== currentPlan().scope.tip) await moveBranchOnto(onto);
}

export function dragLabel(drag: Drag): string {
  return drag.kind === 'ref' ? shortRef(drag.name) : drag.label;
}
