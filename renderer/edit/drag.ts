import { create } from 'zustand';
import type { Oid } from '../../app/objects/oid';
import { foldTargets, isMerge } from '../../app/plan/graph';
import { moveSteps } from '../../app/plan/move';
import type { Plan, StepId } from '../../app/plan/schema';
import { fileName, shortRef } from '../../app/text/show';
import { call, isCancelled } from '../api/client';
import { attempt, report } from '../stores/notices';
import { currentPlan, editPlan } from '../stores/plan';
import { usePreviewStore } from '../stores/preview';
import { editBranch } from '../stores/workspace';
import type { Tone } from '../ui/classes';
import { moveOnto } from './rescope';

export type Drag =
  /** `gap` counts from the oldest step, and is null while the pointer is off the plan. */
  | { kind: 'steps'; ids: StepId[]; label: string; gap: number | null; byKeyboard: boolean }
  | { kind: 'branch'; name: string; onto: Oid | null };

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

/** The steps that move when these are taken: a commit brings what is squashed into it, and merges stay. */
export function movable(plan: Plan, ids: readonly StepId[]): StepId[] {
  const wanted = new Set<StepId | null | undefined>(ids);
  const targets = foldTargets(plan);
  const taken = plan.steps.filter((step) => wanted.has(step.id) && !isMerge(step));
  const leaders = new Set<StepId | null | undefined>(taken.map(({ id }) => id));
  return plan.steps.flatMap(({ id }) => (leaders.has(id) || leaders.has(targets.get(id)) ? id : []));
}

/** Whether steps may land in a gap. Between a commit and its squashes, one would take those over unasked. */
export function isOpenGap(plan: Plan, ids: readonly StepId[], gap: number): boolean {
  const targets = foldTargets(plan);
  if (ids.every((id) => targets.has(id))) return true;
  const next = plan.steps.slice(gap).find(({ id, action }) => action !== 'drop' && !ids.includes(id));
  return !next || !targets.get(next.id);
}

let probing: AbortController | undefined;

export function setDrag(drag: Drag | null): void {
  probing?.abort();
  useDrag.setState({ drag, verdict: null });
  const { signal } = (probing = new AbortController());
  if (!drag) return;
  judge(drag, signal).then(
    (verdict) => signal.aborted || useDrag.setState({ verdict }),
    (error: unknown) => signal.aborted || isCancelled(error) || report(error),
  );
}

async function judge(drag: Drag, signal: AbortSignal): Promise<Verdict | null> {
  if (drag.kind === 'branch')
    return { tone: drag.onto ? 'blue' : 'grey', text: drag.onto ? 'build on this commit' : 'drop on a commit' };
  if (drag.gap === null) return { tone: 'grey', text: 'let go to cancel' };
  const plan = moveSteps(currentPlan(), drag.ids, drag.gap);
  if (plan === currentPlan()) return { tone: 'grey', text: 'stays where it is' };
  // Rows that the pointer only passes over are not worth trying.
  await new Promise((resolve) => setTimeout(resolve, 25));
  if (signal.aborted) return null;
  const conflicts = await call('plan.probe', { plan }, { signal });
  const { results } = usePreviewStore.getState();
  const own = conflicts.find(({ id }) => drag.ids.includes(id));
  const conflict = own ?? conflicts.find(({ id }) => results.get(id)?.state !== 'conflict');
  if (!conflict) return { tone: 'green', text: 'applies cleanly here' };
  return { tone: 'red', text: `${own ? 'conflict' : 'causes a conflict'} in ${fileName(conflict.path)}` };
}

export function drop(): void {
  const { drag } = useDrag.getState();
  setDrag(null);
  if (drag?.kind === 'steps') editPlan((plan) => (drag.gap === null ? plan : moveSteps(plan, drag.ids, drag.gap)));
  if (drag?.kind === 'branch' && drag.onto) attempt(moveBranch(drag.name, drag.onto));
}

async function moveBranch(name: string, onto: Oid): Promise<void> {
  if (name !== currentPlan().scope.branch) await editBranch(name);
  if (onto !== currentPlan().scope.tip) await moveOnto(onto);
}

export function dragLabel(drag: Drag): string {
  return drag.kind === 'branch' ? shortRef(drag.name) : drag.label;
}
