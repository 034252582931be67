import type { Action } from '../../../app/model/plan/schema';
import type { Tone } from '../../ui/classes';

export const actions: Record<Action, { label: string; mark: string; key: string; tone: Tone; hint: string }> = {
  pick: { label: 'Pick', mark: 'pick', key: 'P', tone: 'grey', hint: 'Keep this commit' },
  reword: { label: 'Reword', mark: 'reworded', key: 'R', tone: 'blue', hint: 'Keep it, with another message' },
  edit: { label: 'Edit files', mark: 'edited', key: 'E', tone: 'blue', hint: 'Keep it, and change the files in it' },
  squash: {
    label: 'Squash',
    mark: 'squash',
    key: 'S',
    tone: 'purple',
    hint: 'Join it to the older commit, keeping both messages',
  },
  fixup: {
    label: 'Fixup',
    mark: 'fixup',
    key: 'F',
    tone: 'purple',
    hint: 'Join it to the older commit, without this message',
  },
  amend: {
    label: 'Amend',
    mark: 'amend',
    key: 'A',
    tone: 'purple',
    hint: 'Join it to the older commit, with this message only',
  },
  drop: { label: 'Drop', mark: 'dropped', key: 'D', tone: 'red', hint: 'Leave out this commit and its changes' },
};

export const actionOrder: Action[] = ['pick', 'reword', 'edit', 'squash', 'fixup', 'amend', 'drop'];

export function actionForKey(key: string): Action | undefined {
  return key === 'Delete' ? 'drop' : actionOrder.find((action) => actions[action].key === key.toUpperCase());
}
