import type { RefMove } from '../../model/git/refs';
import { countDetails, isReversible } from './journal';
import { effectsOf, type Effect, type Operation } from './schema';

/** An operation as the Timeline and `respin log` show it. */
export interface OperationSummary {
  id: number;
  title: string;
  time: string;
  state: Operation['state'];
  reversible: boolean;
  refs: RefMove[];
  /** How many paths of the checked-out branch changed. */
  files: number;
  /** How many uncommitted versions of files it overwrote, of which Respin has a copy. */
  kept: number;
  /** How many commits it replaced or dropped, as far as that is recorded. */
  replaced: number;
}

export function refMovesOf(effects: readonly Effect[]): RefMove[] {
  return effectsOf(effects, 'ref').map(({ name, from, to }) => ({ name, from, to }));
}

export function summarize(operation: Operation): OperationSummary {
  const { id, title, time, state, effects } = operation;
  const { files, kept, ids = 0 } = countDetails(operation);
  return {
    id,
    title,
    time,
    state,
    reversible: isReversible(operation),
    refs: refMovesOf(effects),
    files,
    kept: operation.released ? 0 : kept,
    replaced: ids,
  };
}
