import { create } from 'zustand';
import { allowsAction, setAction } from '../../../app/model/plan/edit';
import type { Action, StepId } from '../../../app/model/plan/schema';
import { editPlan } from '../../state/edit-plan';
import { currentPlan } from '../../state/plan';
import { useView } from '../../state/view';
import type { Tone } from '../../ui/classes';
import type { MenuEntry } from '../../ui/menu';
import { editFiles } from './files/open';

export const actions: Record<Action, { label: string; key: string; tone: Tone; hint: string }> = {
  pick: { label: 'Pick', key: 'P', tone: 'grey', hint: 'Keep this commit' },
  reword: { label: 'Reword', key: 'R', tone: 'blue', hint: 'Keep it, with another message' },
  edit: { label: 'Edit files', key: 'E', tone: 'blue', hint: 'Keep it, and change the files in it' },
  squash: { label: 'Squash', key: 'S', tone: 'purple', hint: 'Join it to the older commit, keeping both messages' },
  fixup: { label: 'Fixup', key: 'F', tone: 'purple', hint: 'Join it to the older commit, without this message' },
  amend: { label: 'Amend', key: 'A', tone: 'purple', hint: 'Join it to the older commit, with this message only' },
  drop: { label: 'Drop', key: 'D', tone: 'red', hint: 'Leave out this commit and its changes' },
};

const order: Action[] = ['pick', 'reword', 'edit', 'squash', 'fixup', 'amend', 'drop'];

export function actionForKey(key: string): Action | undefined {
  return key === 'Delete' ? 'drop' : order.find((action) => actions[action].key === key.toUpperCase());
}

/** Set when the user has asked to write the selected commit's message; the message box then takes the focus. */
export const useMessageFocus = create<{ wanted: boolean }>(() => ({ wanted: false }));

/** The steps that a command on this row is about: the whole selection, if the row is part of it. */
export function stepsFor(id: StepId): StepId[] {
  const { selection } = useView.getState();
  return selection?.kind === 'steps' && selection.ids.includes(id) ? selection.ids : [id];
}

export function chooseAction(ids: StepId[], action: Action): void {
  if (action === 'edit') return void (ids[0] && editFiles(ids[0]));
  editPlan((plan) => setAction(plan, ids, action));
  if (action === 'reword' && ids.length === 1) useMessageFocus.setState({ wanted: true });
}

export function actionMenu(ids: StepId[]): MenuEntry[] {
  const steps = currentPlan().steps.filter(({ id }) => ids.includes(id));
  return order.map((action) => ({
    label: actions[action].label,
    hint: actions[action].hint,
    shortcut: actions[action].key,
    checked: steps.length > 0 && steps.every((step) => step.action === action),
    disabled: !steps.some((step) => allowsAction(step, action)),
    run: () => chooseAction(ids, action),
  }));
}
