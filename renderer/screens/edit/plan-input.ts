import type { KeyboardEvent } from 'react';
import type { Plan, StepId } from '../../../app/model/plan/schema';
import { count, subjectOf } from '../../../app/model/text/show';
import { originalMessage } from '../../state/commits';
import { currentPlan } from '../../state/plan';
import { usePreviewStore } from '../../state/preview';
import { resolveStep, selectStep, useView } from '../../state/view';
import { rowAfterKey } from '../../ui/keys';
import { actionForKey, chooseAction, stepsFor } from './actions';
import { cancelDrag, drop, isOpenGap, movable, setDrag, useDrag, type Drag } from './drag/drag';

/** Selects as any list does: Shift takes a range, and Ctrl or Cmd adds or removes one row. */
export function selectRow(id: StepId, keys: { shiftKey: boolean; ctrlKey: boolean; metaKey: boolean }): void {
  const { selection } = useView.getState();
  if (selection?.kind !== 'steps' || !(keys.shiftKey || keys.ctrlKey || keys.metaKey)) return selectStep(id);
  if (keys.shiftKey) {
    const order = currentPlan().steps.map((step) => step.id);
    const [from = 0, to = 0] = [order.indexOf(selection.anchor), order.indexOf(id)].sort((a, b) => a - b);
    return useView.setState({ selection: { ...selection, ids: order.slice(Math.max(from, 0), to + 1), cursor: id } });
  }
  const ids = selection.ids.includes(id) ? selection.ids.filter((other) => other !== id) : [...selection.ids, id];
  const cursor = ids.at(-1);
  if (cursor) useView.setState({ selection: { kind: 'steps', ids, cursor, anchor: cursor } });
}

/** Picks up a row, with the rest of the selection if it is part of it. */
export function lift(id: StepId, byKeyboard: boolean): Extract<Drag, { kind: 'steps' }> {
  const plan = currentPlan();
  const chosen = stepsFor(id);
  // Showing the commit and starting the drag would together hold up a frame.
  if (chosen.length === 1 && byKeyboard) selectStep(id);
  else if (chosen.length === 1) setTimeout(() => selectStep(id));
  const ids = movable(plan, chosen);
  const gap = plan.steps.findIndex((step) => ids.includes(step.id));
  const first = plan.steps[gap];
  const label =
    ids.length === 1 && first ? subjectOf(first.message ?? originalMessage(first)) : count(ids.length, 'commit');
  return { kind: 'steps', ids, label, gap, byKeyboard };
}

/** The nearest gap, newer for +1 and older for -1, that puts the steps somewhere else than `from` does. */
function nextGap(plan: Plan, ids: StepId[], from: number, direction: number): number {
  const passed = (gap: number): number => plan.steps.slice(0, gap).filter(({ id }) => !ids.includes(id)).length;
  for (let gap = from + direction; gap >= 0 && gap <= plan.steps.length; gap += direction) {
    if (passed(gap) !== passed(from) && isOpenGap(plan, ids, gap)) return gap;
  }
  return from;
}

export function onRowKey(event: KeyboardEvent, id: StepId): void {
  if (!['Tab', 'Shift', 'Control', 'Meta', 'Alt'].includes(event.key) && stepsFor(id).length === 1) selectStep(id);
  if (handleKey(event, id)) event.preventDefault();
}

function handleKey(event: KeyboardEvent, id: StepId): boolean {
  const { key } = event;
  const plan = currentPlan();
  const { oldestFirst } = useView.getState();
  const { drag } = useDrag.getState();
  const direction = (key === 'ArrowUp' ? 1 : key === 'ArrowDown' ? -1 : 0) * (oldestFirst ? -1 : 1);

  if (drag) {
    if (drag.kind !== 'steps' || !drag.byKeyboard || key === 'Tab') return false;
    if (direction) setDrag({ ...drag, gap: nextGap(plan, drag.ids, drag.gap ?? 0, direction) });
    else if (key === ' ' || key === 'Enter') drop();
    else if (key === 'Escape') cancelDrag();
    return true;
  }
  if (key === ' ' || (event.altKey && direction)) {
    const lifted = lift(id, true);
    if (!lifted.ids.length) return true;
    if (key === ' ') setDrag(lifted);
    else drop({ ...lifted, gap: nextGap(plan, lifted.ids, lifted.gap ?? 0, direction) });
    return true;
  }

  const shown = plan.steps.map((step) => step.id);
  if (!oldestFirst) shown.reverse();
  const next = shown[rowAfterKey(key, shown.indexOf(id), shown.length) ?? -1];
  const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actionForKey(key);
  if (next) selectRow(next, { shiftKey: event.shiftKey, ctrlKey: false, metaKey: false });
  else if (action) chooseAction(stepsFor(id), action);
  else if (key === 'a' && (event.ctrlKey || event.metaKey))
    useView.setState({ selection: { kind: 'steps', ids: shown, cursor: id, anchor: id } });
  else if (
    key === 'Enter' &&
    !event.ctrlKey &&
    !event.metaKey &&
    usePreviewStore.getState().results.get(id)?.conflicts.length
  )
    resolveStep(id);
  else return false;
  return true;
}
