import type { Action, StepId } from '../../../app/model/plan/schema';
import { rowAfterKey, type KeyPress } from '../../ui/keys';
import { actionForKey } from './action-names';

type RowCommand =
  | { kind: 'lift' }
  | { kind: 'move'; direction: number }
  | { kind: 'select'; id: StepId }
  | { kind: 'select-all'; ids: StepId[] }
  | { kind: 'action'; action: Action }
  | { kind: 'resolve' };

/** 1 for the arrow that points at newer commits, -1 for the other, and 0 for any other key. */
export function directionOf(key: string, oldestFirst: boolean): number {
  if (key !== 'ArrowUp' && key !== 'ArrowDown') return 0;
  return (key === 'ArrowDown') === oldestFirst ? 1 : -1;
}

/** What a key means on the row `id` of the plan. `order` has the oldest step first. */
export function rowCommand(press: KeyPress, order: StepId[], id: StepId, oldestFirst: boolean): RowCommand | null {
  const { key, altKey } = press;
  const direction = directionOf(key, oldestFirst);
  if (key === ' ') return { kind: 'lift' };
  if (altKey && direction) return { kind: 'move', direction };

  const shown = oldestFirst ? order : [...order].reverse();
  const next = shown[rowAfterKey(key, shown.indexOf(id), shown.length) ?? -1];
  if (next) return { kind: 'select', id: next };
  if (press.ctrlKey || press.metaKey) return key === 'a' ? { kind: 'select-all', ids: shown } : null;
  if (key === 'Enter') return { kind: 'resolve' };
  const action = altKey ? undefined : actionForKey(key);
  return action ? { kind: 'action', action } : null;
}
