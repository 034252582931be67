import { z } from 'zod';
import { readRefs } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import { valueOf, type Refs } from '../../model/git/refs';
import { Refusal } from '../../model/refusals/refusal';
import { shortRef } from '../../model/text/show';
import { isReversible, newOperation, nextTurn, readJournal, writeOperation } from '../journal/journal';
import { effectsOf, invert, type Effect, type Operation } from '../journal/schema';
import { releaseHolds } from './recover';
import { workTreeId } from './site';
import { checkChange, checkedOut, exclusively, transact, type Change, type Done } from './transaction';

export type Direction = 'undo' | 'redo';

/** The change that takes an operation back or repeats it. It refuses to discard anything done since. */
async function planReversal(repository: Repository, operation: Operation, direction: Direction): Promise<Change> {
  const { title, state } = operation;
  if (!isReversible(operation)) {
    throw new Refusal('final', `"${title}" is final.`, 'It cannot be undone or redone. Nothing was changed.');
  }
  if ((state === 'applied') !== (direction === 'undo')) {
    throw new Refusal('nothing-to-do', `"${title}" is ${state} already.`, 'Look at the Timeline, or at "respin log".');
  }
  const refs = await readRefs(repository);
  if (direction === 'undo') requireHomeForAbsorbed(repository, refs, operation);
  const wanted = direction === 'undo' ? operation.effects.map(invert) : operation.effects;
  // What the user has put back by hand needs no change.
  const isDone = (effect: Effect): boolean =>
    (effect.kind === 'ref' && valueOf(refs, effect.name) === effect.to) ||
    (effect.kind === 'head' && effect.to === checkedOut(refs));
  const effects = wanted.filter((effect) => !isDone(effect));
  for (const { name, from, to } of effectsOf(effects, 'ref')) {
    if (valueOf(refs, name) !== from) {
      throw new Refusal(
        'ref-moved',
        `${shortRef(name)} has changed since, and to ${direction} "${title}" would discard that. Nothing was changed.`,
        `Undo the later operations first. If you committed since, keep the other history beside it: git branch restored ${to ?? from}`,
      );
    }
    const staysCheckedOut = name === refs.current && !effectsOf(effects, 'head').length;
    if (!to && staysCheckedOut && !effectsOf(effects, 'files').some(({ branch }) => branch === name)) {
      const message = `To ${direction} "${title}" would delete ${shortRef(name)}, which is checked out.`;
      throw new Refusal('checked-out', message, 'Switch to another branch, then try again.');
    }
  }
  return { effects };
}

const absorbing = z.object({ absorbed: z.array(z.string()).min(1) });

/** Changes that were absorbed become uncommitted again, which they can only where their branch is checked out. */
function requireHomeForAbsorbed({ location }: Repository, refs: Refs, { title, plan, effects }: Operation): void {
  const [files] = effectsOf(effects, 'files');
  if (!files || !absorbing.safeParse(plan).success) return;
  if (files.branch === refs.current && files.workTree === workTreeId(location)) return;
  throw new Refusal(
    'not-checked-out',
    `"${title}" took in uncommitted changes, and to undo it from here would leave them nowhere. Nothing was changed.`,
    `Switch to ${shortRef(files.branch)} in the folder where you made them, then try again.`,
  );
}

/** Undoes or redoes an operation, as safely as Apply. A dry run only checks. Gives the effects as they were made. */
export async function reverse(
  repository: Repository,
  id: number,
  direction: Direction,
  dryRun = false,
): Promise<Done & { effects: Effect[] }> {
  const run = async (): Promise<Done & { effects: Effect[] }> => {
    const journal = readJournal(repository);
    const operation = journal.find((entry) => entry.id === id);
    if (!operation) throw new Refusal('unknown-operation', `There is no operation ${id}.`, '"respin log" lists them.');
    const change = await planReversal(repository, operation, direction);
    if (dryRun) return { operation, notices: [], effects: (await checkChange(repository, change)).effects };
    const entry: Operation = {
      ...operation,
      state: direction === 'undo' ? 'undone' : 'applied',
      turn: nextTurn(journal),
    };
    const done = await transact(repository, direction, change, (made) => {
      // The record of the index and files is always of the latest time, and in the forward direction.
      const files = effectsOf(made, 'files').map((effect) => (direction === 'undo' ? invert(effect) : effect));
      return files.length
        ? { ...entry, effects: [...entry.effects.filter(({ kind }) => kind !== 'files'), ...files] }
        : entry;
    });
    return { ...done, effects: change.effects };
  };
  return dryRun ? run() : exclusively(repository, run);
}

/** Puts something that cannot be undone on the Timeline. Call under the lock. */
export function recordFinal(repository: Repository, title: string, what: string): Operation {
  const operation: Operation = { ...newOperation(readJournal(repository), title), effects: [{ kind: 'final', what }] };
  writeOperation(repository, operation);
  return operation;
}

/** Stops holding the old history of every operation, after which none can be undone. Call under the lock. */
export async function releaseAll(repository: Repository): Promise<void> {
  for (const operation of readJournal(repository)) {
    if (!operation.released) writeOperation(repository, { ...operation, released: true });
    await releaseHolds(repository, operation.id);
  }
}
