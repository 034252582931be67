import type { KeyboardEvent } from 'react';
import type { StepId } from '../../../app/model/plan/schema';
import { count, subjectOf } from '../../../app/model/text/show';
import { originalMessage } from '../../state/commits';
import { currentPlan } from '../../state/plan';
import { usePreviewStore } from '../../state/preview';
import { afterClick } from '../../state/selection';
import { resolveStep, selectStep, useView } from '../../state/view';
import { chooseAction, stepsFor } from './actions';
import { cancelDrag, drop, setDrag, useDrag, type Drag } from './drag/drag';
import { movable, nextGap } from './drag/drop-targets';
import { directionOf, rowCommand } from './row-keys';

export function selectRow(id: StepId, keys: Pick<MouseEvent, 'shiftKey' | 'ctrlKey' | 'metaKey'>): void {
  const order = currentPlan().steps.map((step) => step.id);
  useView.setState(({ selection }) => ({ selection: afterClick(selection, order, id, keys) }));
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

export function onRowKey(event: KeyboardEvent, id: StepId): void {
  if (!['Tab', 'Shift', 'Control', 'Meta', 'Alt'].includes(event.key) && stepsFor(id).length === 1) selectStep(id);
  if (handleKey(event, id)) event.preventDefault();
}

function handleKey(event: KeyboardEvent, id: StepId): boolean {
  const plan = currentPlan();
  const { oldestFirst } = useView.getState();
  const { drag } = useDrag.getState();
  if (drag) {
    if (drag.kind !== 'steps' || !drag.byKeyboard || event.key === 'Tab') return false;
    const direction = directionOf(event.key, oldestFirst);
    if (direction) setDrag({ ...drag, gap: nextGap(plan, drag.ids, drag.gap ?? 0, direction) });
    else if (event.key === ' ' || event.key === 'Enter') drop();
    else if (event.key === 'Escape') cancelDrag();
    return true;
  }

  const command = rowCommand(
    event,
    plan.steps.map((step) => step.id),
    id,
    oldestFirst,
  );
  switch (command?.kind) {
    case 'lift':
    case 'move': {
      const lifted = lift(id, true);
      if (!lifted.ids.length) break;
      if (command.kind === 'lift') setDrag(lifted);
      else drop({ ...lifted, gap: nextGap(plan, lifted.ids, lifted.gap ?? 0, command.direction) });
      break;
    }
    case 'select':
      selectRow(command.id, { shiftKey: event.shiftKey, ctrlKey: false, metaKey: false });
      break;
    case 'select-all':
      useView.setState({ selection: { kind: 'steps', ids: command.ids, cursor: id, anchor: id } });
      break;
    case 'action':
      chooseAction(stepsFor(id), command.action);
      break;
    case 'resolve':
      if (!usePreviewStore.getState().results.get(id)?.conflicts.length) return false;
      resolveStep(id);
  }
  return command !== null;
}
