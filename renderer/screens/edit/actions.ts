import { create } from 'zustand';
import { allowsAction, setAction } from '../../../app/model/plan/edit';
import type { Action, StepId } from '../../../app/model/plan/schema';
import { hasOwnEdits, takeBackEdits } from '../../../app/model/plan/take-back';
import { editPlan } from '../../state/edit-plan';
import { notify } from '../../state/notices';
import { currentPlan } from '../../state/plan';
import { useView } from '../../state/view';
import type { MenuEntry } from '../../ui/menu';
import { actionOrder, actions } from './action-names';
import { editFiles } from './files/open';

/** Set when the user has asked to write the selected commit's message; the message box then takes the focus. */
export const useMessageFocus = create<{ wanted: boolean }>(() => ({ wanted: false }));

/** The steps that a command on this row is about: the whole selection, if the row is part of it. */
export function stepsFor(id: StepId): StepId[] {
  const { selection } = useView.getState();
  return selection?.kind === 'steps' && selection.ids.includes(id) ? selection.ids : [id];
}

export function chooseAction(ids: StepId[], action: Action): void {
  if (action === 'edit') return void (ids[0] && editFiles(ids[0]));
  const before = currentPlan();
  editPlan((plan) => setAction(plan, ids, action));
  if (action === 'pick' && currentPlan() === before) offerTakingBack(ids);
  if (action === 'reword' && ids.length === 1) useMessageFocus.setState({ wanted: true });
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

export function actionMenu(ids: StepId[]): MenuEntry[] {
  const steps = currentPlan().steps.filter(({ id }) => ids.includes(id));
  return actionOrder.map((action) => ({
    label: actions[action].label,
    hint: actions[action].hint,
    shortcut: actions[action].key,
    checked: steps.length > 0 && steps.every((step) => step.action === action),
    disabled: !steps.some((step) => allowsAction(step, action)),
    run: () => chooseAction(ids, action),
  }));
}
