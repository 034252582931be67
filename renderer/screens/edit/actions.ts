import { create } from 'zustand';
import { setAction } from '../../../app/model/plan/edit';
import { folds, foldTargets, isMerge } from '../../../app/model/plan/graph';
import type { Action, Plan, StepId } from '../../../app/model/plan/schema';
import { squashTogether } from '../../../app/model/plan/selection';
import { hasOwnEdits, takeBackEdits } from '../../../app/model/plan/take-back';
import { isEditable } from '../../../app/model/rows/places';
import { type Row, rowOf } from '../../../app/model/rows/rows';
import { count } from '../../../app/model/text/show';
import { editPlan } from '../../state/edit-plan';
import { plannedRows, whyNotEditable } from '../../state/history';
import { withHeld } from '../../state/hold';
import { notify } from '../../state/notices';
import { currentPlan } from '../../state/plan';
import { selectStep, useView } from '../../state/view';
import type { MenuItem } from '../../ui/menu';
import { actionOrder, actions } from './action-names';
import { editFiles } from './files/open';

/** Set when the user has asked to write the selected commit's message; the message box then takes the focus, with this part selected or else the subject. */
export const useMessageFocus = create<{ wanted: boolean | [from: number, to: number] }>(() => ({ wanted: false }));

/** The steps that a command on this row is about: the whole selection, if the row is part of it. */
export function stepsFor(id: StepId): StepId[] {
  const { selection } = useView.getState();
  return selection?.kind === 'steps' && selection.ids.includes(id) ? selection.ids : [id];
}

export function chooseAction(ids: StepId[], action: Action): void {
  if (action === 'edit') return void (ids[0] && editFiles(ids[0]));
  const isTogether = folds(action) && ids.length > 1;
  const needed = (): StepId[] => (folds(action) && !isTogether ? [...ids, ...olderNeighbour(ids)] : ids);
  withHeld(needed, () => {
    const before = currentPlan();
    editPlan((plan) => (isTogether ? squashTogether(plan, ids, action) : setAction(plan, ids, action)));
    // What was selected is one commit now, whose message is the next thing to look at.
    const joined = isTogether && currentPlan().steps.find(({ id }) => ids.includes(id));
    if (joined) selectStep(joined.id);
    if (action === 'pick' && currentPlan() === before) offerTakingBack(ids);
    if (action === 'drop') offerDroppingSquashes(before, ids);
    if (action === 'reword' && ids.length === 1) useMessageFocus.setState({ wanted: true });
  });
}

/** The commit that a single one would be squashed into, if the plan can take that in. */
function olderNeighbour([id]: StepId[]): StepId[] {
  const rows = plannedRows();
  const parentOf = (row: Row | undefined): Row | undefined => rowOf(rows, row?.parents[0] ?? '');
  let row = parentOf(rowOf(rows, id ?? ''));
  while (row?.step?.action === 'drop') row = parentOf(row);
  return row && isEditable(row, currentPlan().scope) ? [row.key] : [];
}

/** "Pick" on an edited commit may well mean "as it was", but it never costs an edit by itself. */
function offerTakingBack(ids: StepId[]): void {
  if (!currentPlan().steps.some((step) => ids.includes(step.id) && hasOwnEdits(step))) return;
  notify({
    tone: 'green',
    title: 'Picked, with your edits',
    text: 'The message and files stay as you changed them.',
    action: { label: 'Take the edits back', run: () => editPlan((plan) => takeBackEdits(plan, ids)) },
  });
}

/** A drop costs only the rows that it was asked for, though the whole commit may well be meant. */
function offerDroppingSquashes(before: Plan, ids: StepId[]): void {
  const dropped = new Set(ids);
  const left = [...foldTargets(before)].flatMap(([id, target]) =>
    target && dropped.has(target) && !dropped.has(id) ? id : [],
  );
  if (!left.length) return;
  const isOne = left.length === 1;
  notify({
    tone: 'green',
    title: 'What was squashed into it stays',
    text: `${count(left.length, 'commit')} had been joined to what you dropped, and ${isOne ? 'now stands by itself' : 'now stand without it'}.`,
    action: {
      label: isOne ? 'Drop it too' : 'Drop them too',
      run: () => editPlan((plan) => setAction(plan, left, 'drop')),
    },
  });
}

export function actionMenu(ids: StepId[]): MenuItem[] {
  const rows = ids.flatMap((id) => rowOf(plannedRows(), id) ?? []);
  const whyNot = whyNotEditable(ids);
  const hasMerge = rows.some(({ step, parents }) => (step ? isMerge(step) : parents.length > 1));
  return actionOrder.map((action) => {
    const { label, hint, key } = actions[action];
    const isTogether = folds(action) && ids.length > 1;
    return {
      label: isTogether ? `${label} these ${ids.length} into one` : label,
      hint: isTogether ? togetherHints[action] : hint,
      shortcut: key,
      checked: rows.length > 0 && rows.every(({ step }) => (step?.action ?? 'pick') === action),
      disabled:
        whyNot ||
        (hasMerge && !isTogether && (folds(action) || action === 'drop') && 'A merge stays: flatten the merges first'),
      run: () => chooseAction(ids, action),
    };
  });
}

const togetherHints: Partial<Record<Action, string>> = {
  squash: 'With all their messages',
  fixup: 'With the oldest one’s message',
  amend: 'With the newest one’s message',
};
