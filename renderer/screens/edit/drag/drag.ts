import { create } from 'zustand';
import type { ResultOf } from '../../../../app/api/contract';
import type { Oid } from '../../../../app/model/git/oid';
import { addStep } from '../../../../app/model/plan/add';
import { moveSteps } from '../../../../app/model/plan/move';
import type { Plan, StepId } from '../../../../app/model/plan/schema';
import { problemOf } from '../../../../app/model/refusals/refusal';
import { fileName, shortRef } from '../../../../app/model/text/show';
import { editPlan, editPlanInEngine } from '../../../state/edit-plan';
import { call } from '../../../state/engine/client';
import { attempt } from '../../../state/notices';
import { currentPlan } from '../../../state/plan';
import { usePreviewStore } from '../../../state/preview';
import { moveOnto } from '../../../state/rescope';
import { editBranch } from '../../../state/workspace';
import { announce } from '../../../ui/announce';
import type { Tone } from '../../../ui/classes';
import { movePiece, pieceToNewCommit, type Piece } from './piece';

export type Drag =
  /** `gap` counts from the oldest step, and is null while the pointer is off the plan. */
  | { kind: 'steps'; ids: StepId[]; label: string; gap: number | null; byKeyboard: boolean }
  | { kind: 'branch'; name: string; onto: Oid | null }
  /** A commit from the graph, to be copied into the plan. */
  | { kind: 'commit'; oid: Oid; label: string; gap: number | null }
  /** A file or a hunk, bound for a step or, in a gap, for a new commit. */
  | { kind: 'changes'; piece: Piece; label: string; gap: number | null; into: StepId | null };

/** What a draggable element gives to dnd-kit. */
export interface DragData {
  start(): Drag;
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
    if (drag.kind === 'steps') setTimeout(() => signal.aborted || moved(currentPlan(), drag));
  };
  judge(drag, signal).then(tell, (error: unknown) => tell({ tone: 'red', text: problemOf(error).message }));
}

/** What is dragged and where it is, in words. */
function describe(drag: Drag): string {
  const what = `“${dragLabel(drag)}”`;
  if (drag.kind === 'branch') return what;
  const nameOf = (id: StepId): string => `“${usePreviewStore.getState().results.get(id)?.subject ?? 'a commit'}”`;
  if (drag.kind === 'changes' && drag.into) return `${what} into ${nameOf(drag.into)}`;
  if (drag.gap === null) return `${what}, off the plan`;
  const others = currentPlan()
    .steps.slice(0, drag.gap)
    .filter(({ id }) => drag.kind !== 'steps' || !drag.ids.includes(id));
  const older = others.at(-1);
  return older ? `${what} to follow ${nameOf(older.id)}` : `${what} to the start`;
}

export function cancelDrag(): void {
  if (useDrag.getState().drag) announce('Cancelled. Nothing moved.');
  setDrag(null);
}

async function judge(drag: Drag, signal: AbortSignal): Promise<Verdict | null> {
  if (drag.kind === 'branch')
    return { tone: drag.onto ? 'blue' : 'grey', text: drag.onto ? 'build on this commit' : 'drop on a commit' };
  if (drag.gap === null && !(drag.kind === 'changes' && drag.into)) return { tone: 'grey', text: 'let go to cancel' };
  // Rows that the pointer only passes over are not worth trying.
  await new Promise((resolve) => setTimeout(resolve, 25));
  if (signal.aborted) return null;
  const conflicts = await probe(drag, signal);
  if (!conflicts) return { tone: 'grey', text: 'stays where it is' };
  const { results } = usePreviewStore.getState();
  const own = conflicts.find(({ id }) => (drag.kind === 'steps' ? drag.ids.includes(id) : !results.has(id)));
  const conflict = own ?? conflicts.find(({ id }) => results.get(id)?.state !== 'conflict');
  if (!conflict)
    return {
      tone: 'green',
      text: drag.kind === 'changes' && !drag.into ? 'becomes a new commit' : 'applies cleanly here',
    };
  return { tone: 'red', text: `${own ? 'conflict' : 'causes a conflict'} in ${fileName(conflict.path)}` };
}

/** The conflicts that the plan would have after a drop; null if the drop changes nothing. */
async function probe(
  drag: Exclude<Drag, { kind: 'branch' }>,
  signal: AbortSignal,
): Promise<ResultOf<'plan.probeMove'>> {
  if (drag.kind === 'steps') return call('plan.probeMove', { ids: drag.ids, gap: drag.gap ?? 0 }, { signal });
  const plan = await dropped(currentPlan(), drag, signal);
  return plan === currentPlan() ? null : call('plan.probe', { plan }, { signal });
}

let lastMove: { plan: Plan; drag: Drag; result: Plan } | undefined;

/** Remembers its last answer. */
function moved(plan: Plan, drag: Extract<Drag, { kind: 'steps' }>): Plan {
  if (drag.gap === null) return plan;
  if (lastMove?.plan !== plan || lastMove.drag !== drag)
    lastMove = { plan, drag, result: moveSteps(plan, drag.ids, drag.gap) };
  return lastMove.result;
}

/** The plan after a commit or changes are dropped in it. */
async function dropped(
  plan: Plan,
  drag: Extract<Drag, { kind: 'commit' | 'changes' }>,
  signal?: AbortSignal,
): Promise<Plan> {
  if (drag.kind === 'changes' && drag.into) return movePiece(plan, drag.piece, drag.into, signal);
  if (drag.gap === null) return plan;
  const after = plan.steps[drag.gap - 1]?.id ?? null;
  return drag.kind === 'commit'
    ? addStep(plan, after, { source: drag.oid })
    : pieceToNewCommit(plan, drag.piece, after, signal);
}

/** Puts down the drag under way, or makes a whole move at once. */
export function drop(drag = useDrag.getState().drag): void {
  const isAimed = drag?.kind === 'branch' ? drag.onto : drag?.gap != null || (drag?.kind === 'changes' && drag.into);
  if (!drag || !isAimed) return cancelDrag();
  announce(`Moved ${describe(drag)}.`);
  setDrag(null);
  if (drag.kind === 'steps') editPlan((plan) => moved(plan, drag));
  if (drag.kind === 'commit' || drag.kind === 'changes') attempt(editPlanInEngine((plan) => dropped(plan, drag)));
  if (drag.kind === 'branch' && drag.onto) attempt(moveBranch(drag.name, drag.onto));
}

async function moveBranch(name: string, onto: Oid): Promise<void> {
  if (name !== currentPlan().scope.branch) await editBranch(name);
  if (onto !== currentPlan().scope.tip) await moveOnto(onto);
}

export function dragLabel(drag: Drag): string {
  return drag.kind === 'branch' ? shortRef(drag.name) : drag.label;
}
