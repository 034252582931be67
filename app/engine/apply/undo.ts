import { isAncestor } from '../../git/repository/ancestry';
import { readRefs } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import { isOid } from '../../model/git/oid';
import { isBranch, isRemote, nameOnRemote, type Refs, valueOf } from '../../model/git/refs';
import { type Plan, planSchema } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { listOf, shortId, shortRef } from '../../model/text/show';
import {
  isReversible,
  newOperation,
  nextTurn,
  readJournal,
  requireOperation,
  splitWholeEntries,
  writeOperation,
} from '../journal/journal';
import { type Effect, effectsOf, type FilesEffect, invert, type Operation } from '../journal/schema';
import { refMovesOf } from '../journal/summary';
import { workTreeId } from './site';
import { strandedBy } from './stranded';
import { type Change, checkChange, checkedOut, type Done, exclusively, transact } from './transaction';

export type Direction = 'undo' | 'redo';

const nameOf = (checkout: string): string => (isOid(checkout) ? shortId(checkout) : shortRef(checkout));

/** The change that takes an operation back or repeats it. It refuses to discard anything done since. */
async function planReversal(
  repository: Repository,
  operation: Operation,
  direction: Direction,
): Promise<{ change: Change; notices: string[]; isPublished: boolean }> {
  const { title, state } = operation;
  if (!isReversible(operation)) {
    throw new Refusal('final', `"${title}" is final.`, 'It cannot be undone or redone. Nothing was changed.');
  }
  if ((state === 'applied') !== (direction === 'undo')) {
    throw new Refusal('nothing-to-do', `"${title}" is ${state} already.`, 'Look at the Timeline, or at "respin log".');
  }
  const refs = await readRefs(repository);
  const plan = planSchema.safeParse(operation.plan).data;
  if (direction === 'undo') requireHomeForAbsorbed(repository, refs, operation, plan);
  const { effects, notices } = stillDue(refs, direction === 'undo' ? operation.effects.map(invert) : operation.effects);
  requireNothingDiscarded(refs, effects, `${direction} "${title}"`);
  const stranded = plan ? await strandedBy(repository, refs, refMovesOf(effects), plan) : [];
  if (stranded.length) {
    const [names, other] = [listOf(stranded.map(shortRef), 10), direction === 'undo' ? 'Redo' : 'Undo'];
    notices.push(
      `Still on the history that this ${direction} replaces: ${names}. Merging from there would bring that history back. ${other} joins them again.`,
    );
  }
  const published = direction === 'undo' ? await publishedAmong(repository, refs, operation, plan) : [];
  if (published.length) {
    notices.push(
      `This was published already, and the server still has it: ${listOf(published.map(shortRef), 10)}. Redo to be level with it again, or take it back there too: in Publish, tick what is to be replaced.`,
    );
  }
  return { change: { effects, plan }, notices, isPublished: published.length > 0 };
}

/** The branches whose new commits a server has. Those that a branch was only moved onto were there before. */
async function publishedAmong(
  repository: Repository,
  refs: Refs,
  operation: Operation,
  plan: Plan | undefined,
): Promise<string[]> {
  const made = new Set(operation.ids?.map(([, now]) => now));
  const moves = refMovesOf(operation.effects).filter(({ name, from, to }) => isBranch(name) && from && to);
  const later = readJournal(repository).filter(({ id }) => id > operation.id);
  const isPushedSince = later.some(({ title }) => title.startsWith('Publish '));
  const published: string[] = [];
  for (const { name, to } of plan && !plan.catchUp ? moves : []) {
    const upstream = refs.all.get(name)?.upstream;
    const isCopy = (other: string): boolean =>
      isRemote(other) && (other === upstream || `refs/heads/${nameOnRemote(other)}` === name);
    for (const { name: other, commit } of refs.all.values()) {
      if (!to || !commit || !isCopy(other)) continue;
      if (made.has(to) ? await isAncestor(repository, to, commit) : isPushedSince && to === commit)
        published.push(other);
    }
  }
  return published;
}

/** Leaves out what the user has put back by hand, and what they have since overruled by deleting or switching. */
function stillDue(refs: Refs, wanted: readonly Effect[]): { effects: Effect[]; notices: string[] } {
  const notices: string[] = [];
  const here = checkedOut(refs);
  const exists = (name: string): boolean =>
    isOid(name) || refs.all.has(name) || effectsOf(wanted, 'ref').some((move) => move.name === name && move.to);
  const effects = wanted.filter((effect) => {
    if (effect.kind === 'ref') {
      const now = valueOf(refs, effect.name);
      if (now === effect.to) return false;
      if (now || !effect.from || effect.name === refs.current) return true;
      notices.push(`${shortRef(effect.name)} was deleted since, and stays deleted. It would be at ${effect.to}.`);
      return false;
    }
    if (effect.kind !== 'head') return true;
    if (effect.to === here) return false;
    if (effect.from === here && exists(effect.to)) return true;
    const cause = effect.from === here ? `${nameOf(effect.to)} was deleted since` : 'You have switched since';
    notices.push(`${cause}, so ${nameOf(here)} stays checked out.`);
    return false;
  });
  const skipsSwitch = effectsOf(wanted, 'head').length > effectsOf(effects, 'head').length;
  return { effects: skipsSwitch ? effects.filter(({ kind }) => kind !== 'files') : effects, notices };
}

function requireNothingDiscarded(refs: Refs, effects: readonly Effect[], deed: string): void {
  for (const { name, from, to } of effectsOf(effects, 'ref')) {
    if (name === 'HEAD' && refs.current !== 'HEAD') {
      throw new Refusal(
        'ref-moved',
        `You have switched to ${shortRef(refs.current)} since, and to ${deed} would change a history that is on no branch. Nothing was changed.`,
        `To have that history on a branch, run: git branch restored ${to ?? from}`,
      );
    }
    if (valueOf(refs, name) !== from) {
      throw new Refusal(
        'ref-moved',
        `${shortRef(name)} has changed since, and to ${deed} would discard that. Nothing was changed.`,
        `Undo the later operations first. If you committed since, keep the other history beside it: git branch restored ${to ?? from}`,
      );
    }
    const staysCheckedOut = name === refs.current && !effectsOf(effects, 'head').length;
    if (!to && staysCheckedOut && !effectsOf(effects, 'files').some(({ branch }) => branch === name)) {
      const message = `To ${deed} would delete ${shortRef(name)}, which is checked out.`;
      throw new Refusal('checked-out', message, 'Switch to another branch, then try again.');
    }
  }
}

/** Changes that were absorbed become uncommitted again, which they can only where their branch is checked out. */
function requireHomeForAbsorbed(
  { location }: Repository,
  refs: Refs,
  { title, effects }: Operation,
  plan: Plan | undefined,
): void {
  const files = effectsOf(effects, 'files').find(({ branch }) => branch === plan?.scope.branch);
  if (!files || !plan?.absorbed.length) return;
  if (files.branch === refs.current && files.workTree === workTreeId(location)) return;
  throw new Refusal(
    'not-checked-out',
    `"${title}" took in uncommitted changes, and to undo it from here would leave them nowhere. Nothing was changed.`,
    `Switch to ${shortRef(files.branch)} in the folder where you made them, then try again.`,
  );
}

/** For each branch and work tree, the record of index and files is of the latest time, and in the forward direction. */
function withLatestFiles(effects: readonly Effect[], made: readonly Effect[], direction: Direction): Effect[] {
  const [files] = effectsOf(made, 'files');
  if (!files) return [...effects];
  const switches = effectsOf(made, 'head').length > 0;
  const isOutdated = ({ workTree, branch }: FilesEffect): boolean =>
    switches || (workTree === files.workTree && branch === files.branch);
  const others = effects.filter((effect) => effect.kind !== 'files' || !isOutdated(effect));
  return [...others, direction === 'undo' ? invert(files) : files];
}

interface Reversed extends Done {
  effects: Effect[];
  /** Whether a server still has what this took back. */
  isPublished: boolean;
}

/** Undoes or redoes an operation, as safely as Apply. A dry run only checks. Gives the effects as they were made. */
export async function reverse(
  repository: Repository,
  id: number,
  direction: Direction,
  dryRun = false,
): Promise<Reversed> {
  const run = async (): Promise<Reversed> => {
    const journal = readJournal(repository);
    const operation = requireOperation(repository, journal, id);
    const { change, notices, isPublished } = await planReversal(repository, operation, direction);
    if (dryRun)
      return { operation, notices, isPublished, effects: (await checkChange(repository, change, direction)).effects };
    splitWholeEntries(repository, journal);
    const done = await transact(repository, direction, change, (made) => ({
      ...operation,
      state: direction === 'undo' ? 'undone' : 'applied',
      turn: nextTurn(journal),
      effects: withLatestFiles(operation.effects, made, direction),
    }));
    return { ...done, notices: [...notices, ...done.notices], effects: change.effects, isPublished };
  };
  return dryRun ? run() : exclusively(repository, run);
}

/** Puts something that cannot be undone on the Timeline. Call under the lock. */
export function recordFinal(repository: Repository, title: string, what: string): Operation {
  const operation: Operation = { ...newOperation(readJournal(repository), title), effects: [{ kind: 'final', what }] };
  writeOperation(repository, operation);
  return operation;
}
