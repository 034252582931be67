import type { KeyboardEvent, MouseEvent } from 'react';
import { isBranch, isTag } from '../../../app/model/git/refs';
import { movable } from '../../../app/model/plan/movable';
import type { StepId } from '../../../app/model/plan/schema';
import { isEditable, nextPlace } from '../../../app/model/rows/places';
import { type Row, rowOf } from '../../../app/model/rows/rows';
import { count, subjectOf } from '../../../app/model/text/show';
import { useCommitStore } from '../../state/commits';
import { plannedRows } from '../../state/history';
import { currentPlan } from '../../state/plan';
import { usePreviewStore } from '../../state/preview';
import { afterClick } from '../../state/selection';
import { resolveStep, selectStep, useView } from '../../state/view';
import { chooseAction, stepsFor } from './actions';
import { cancelDrag, type Drag, drop, moveInTurn, setDrag, useDrag } from './drag/drag';
import { directionOf, rowCommand } from './row-keys';

/** The rows that the list shows, newest first, and whether those are the whole planned history. */
export const listed: { rows: readonly Row[]; isPlanned: boolean } = { rows: [], isPlanned: true };

// A long plan's list follows an edit a moment later, and keys come quicker than that.
const order = (): StepId[] => (listed.isPlanned ? plannedRows().all : listed.rows).map(({ key }) => key).reverse();

export function selectRow(id: StepId, keys: Pick<MouseEvent, 'shiftKey' | 'ctrlKey' | 'metaKey'>): void {
  // A range that starts and ends on the edited branch passes over the rows of other branches.
  const { selection } = useView.getState();
  const rows = plannedRows();
  const isOwn = (key: StepId): boolean => rowOf(rows, key)?.side !== 'other';
  const staysOwn = selection?.kind === 'steps' && isOwn(selection.anchor) && isOwn(id);
  const among = keys.shiftKey ? order().filter((key) => !staysOwn || isOwn(key)) : [];
  useView.setState({ selection: afterClick(selection, among, id, keys) });
}

/** Picks up a row, with the rest of the selection if it is part of it. Null if none of that can move. */
function lift(id: StepId, byKeyboard: boolean): Extract<Drag, { kind: 'steps' }> | null {
  const [plan, rows] = [currentPlan(), plannedRows()];
  const chosen = stepsFor(id);
  // Showing the commit and starting the drag would together hold up a frame.
  if (chosen.length === 1 && byKeyboard) selectStep(id);
  else if (chosen.length === 1) setTimeout(() => selectStep(id));
  const older = chosen.filter((key) => {
    const row = rowOf(rows, key);
    return row && !row.step && row.parents.length < 2 && isEditable(row, plan.scope);
  });
  const ids = [...older, ...movable(plan, chosen)].sort((a, b) => rows.indexOf(b) - rows.indexOf(a));
  const first = rowOf(rows, ids[0] ?? '');
  if (!first || !listed.isPlanned) return null;
  const label = ids.length === 1 ? subjectOfRow(first) : count(ids.length, 'commit');
  return { kind: 'steps', ids, label, place: { key: first.key, side: 'before' }, byKeyboard };
}

function subjectOfRow({ step, oid }: Row): string {
  return subjectOf(step?.message ?? (oid && useCommitStore.getState().commits.get(oid)?.message) ?? '');
}

/** What the pointer takes when it goes down on this part of the list. */
export function dragFrom(target: EventTarget | null): Drag | null {
  if (!(target instanceof Element)) return null;
  const name = target.closest('[data-ref]')?.getAttribute('data-ref');
  if (name && (isBranch(name) || isTag(name))) return { kind: 'ref', name, onto: null };
  const row = rowOf(plannedRows(), target.closest('[data-key]')?.getAttribute('data-key') ?? '');
  if (!row || !listed.isPlanned) return null;
  if (isEditable(row, currentPlan().scope)) return lift(row.key, false);
  return row.oid && row.parents.length < 2
    ? { kind: 'commit', oid: row.oid, label: subjectOfRow(row), place: null }
    : null;
}

function movedOn(drag: Extract<Drag, { kind: 'steps' }>, direction: number): typeof drag {
  return { ...drag, place: drag.place && nextPlace(plannedRows(), currentPlan(), drag.ids, drag.place, direction) };
}

export function onRowKey(event: KeyboardEvent, id: StepId): void {
  if (!['Tab', 'Shift', 'Control', 'Meta', 'Alt'].includes(event.key) && stepsFor(id).length === 1) selectStep(id);
  if (handleKey(event, id)) event.preventDefault();
}

function handleKey(event: KeyboardEvent, id: StepId): boolean {
  const { oldestFirst } = useView.getState();
  const { drag } = useDrag.getState();
  if (drag) {
    if (drag.kind !== 'steps' || !drag.byKeyboard || event.key === 'Tab') return false;
    const direction = directionOf(event.key, oldestFirst);
    if (direction) setDrag(movedOn(drag, direction));
    else if (event.key === ' ' || event.key === 'Enter') drop();
    else if (event.key === 'Escape') cancelDrag();
    return true;
  }

  const command = rowCommand(event, order(), id, oldestFirst);
  switch (command?.kind) {
    case 'lift': {
      const lifted = lift(id, true);
      if (lifted) setDrag(lifted);
      break;
    }
    case 'move':
      moveInTurn(() => {
        const lifted = lift(id, true);
        return lifted && movedOn(lifted, command.direction);
      });
      break;
    case 'select':
      selectRow(command.id, { shiftKey: event.shiftKey, ctrlKey: false, metaKey: false });
      break;
    case 'select-all':
      useView.setState({
        selection: {
          kind: 'steps',
          ids: command.ids.filter((key) => !listed.isPlanned || rowOf(plannedRows(), key)?.step || key === id),
          cursor: id,
          anchor: id,
        },
      });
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
