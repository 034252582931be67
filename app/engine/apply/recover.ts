import { existsSync } from 'node:fs';
import { isAncestor } from '../../git/repository/ancestry';
import { readRefs } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import { type RefMove, type Refs, valueOf } from '../../model/git/refs';
import { problemOf, Refusal } from '../../model/refusals/refusal';
import { hasUnfinished, holdPrefix } from '../journal/journal';
import { withLock } from '../journal/lock';
import { effectsOf } from '../journal/schema';
import { dropIntent, finishIntent, type Intent, intentFile, moveRefs, readIntent } from './intent';
import { removeGitLocks, sweep } from './leftovers';
import { dropCopiedReflog } from './reflog';
import { findSite, type Site } from './site';

/** What became of an operation that a crash interrupted. */
export interface Recovery {
  verb: Intent['verb'];
  finished: boolean;
  message: string;
}

const recoveries = new WeakMap<Repository, Recovery>();

/** What `recover` did when this repository was opened. */
export const recoveryOf = (repository: Repository): Recovery | undefined => recoveries.get(repository);

/**
 * Finishes or rolls back an operation that a crash interrupted, and says which. Null if there was none.
 * Where it cannot, the repository still opens, and every change to it is refused until it can.
 */
export async function recover(repository: Repository): Promise<string | null> {
  if (!hasUnfinished(repository)) return null;
  try {
    const recovery = await withLock(repository, () => recoverLocked(repository));
    if (recovery) recoveries.set(repository, recovery);
    return recovery?.message ?? null;
  } catch (error) {
    const { code, message, cure } = problemOf(error);
    if (code === 'bug') throw error;
    // Not a crash: another Respin is still at it.
    if (code === 'busy' || !existsSync(intentFile(repository))) return null;
    return `An earlier operation was interrupted, and cannot be finished yet. ${message} ${cure}`;
  }
}

export async function recoverLocked(repository: Repository): Promise<Recovery | null> {
  const intent = readIntent(repository);
  const recovery = intent && (await finishOrRollBack(repository, intent));
  sweep(repository.location);
  return recovery;
}

async function finishOrRollBack(repository: Repository, recorded: Intent): Promise<Recovery> {
  await removeGitLocks(repository.location, recorded);
  const found = await findSite(repository, recorded.workTree);
  // Of a work tree that is gone, only the shared refs are left to see to.
  const site: Site = found ?? { ...repository.location, workTree: null, git: repository.git };
  const isShared = (effect: Intent['effects'][number]): boolean =>
    ['config', 'stash', 'exclude'].includes(effect.kind) || (effect.kind === 'ref' && effect.name !== 'HEAD');
  const intent = found ? recorded : { ...recorded, effects: recorded.effects.filter(isShared) };
  const { verb, operation } = intent;
  const refs = await readRefs(site);
  const moves = effectsOf(intent.effects, 'ref');
  const waiting = moves.filter(({ name, from }) => valueOf(refs, name) === from);

  const checkedOut = refs.current === 'HEAD' ? refs.head : refs.current;
  let begun = effectsOf(intent.effects, 'head').some(({ to }) => to === checkedOut);
  // With no ref to tell by, stashes alone are finished: nothing of theirs can be rolled back.
  begun ||= !moves.length && effectsOf(intent.effects, 'stash').length > 0;
  for (const move of moves) begun ||= await wasMade(repository, refs, move);
  const what = `${verb === 'apply' ? '' : `The ${verb} of `}"${operation.title}" was interrupted`;
  if (!begun) {
    // Where a ref is at neither value, there is no telling which way it went, and both histories stay held.
    const untouched = waiting.length === moves.length;
    if (untouched) await rollBack(repository, intent);
    else dropIntent(repository);
    const message = untouched
      ? `${what} before it changed anything. It was rolled back.`
      : `${what}, and its branches have moved on since. They were left as they are.`;
    return { verb, finished: false, message };
  }
  // One transaction is still one file per ref, so a crash can leave some of them behind.
  await moveRefs(site, intent, waiting);
  const notices = await finishIntent(repository, site, intent);
  return { verb, finished: true, message: [`${what}. It has now been finished.`, ...notices].join(' ') };
}

/** Whether a ref got to its new value, even if the user has built on that since. */
async function wasMade(repository: Repository, refs: Refs, { name, from, to }: RefMove): Promise<boolean> {
  const now = valueOf(refs, name);
  if (now === to) return true;
  if (!now || !to || now === from || (await repository.store.info(to))?.type !== 'commit') return false;
  try {
    // A drop of the newest commits leads to an ancestor of the old value.
    const keepsOld = !!from && !(await isAncestor(repository, from, to)) && (await isAncestor(repository, from, now));
    return !keepsOld && (await isAncestor(repository, to, now));
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** Forgets an operation whose refs never moved. An undo or a redo leaves its holds: they are the journal entry's. */
export async function rollBack(repository: Repository, intent: Intent): Promise<void> {
  const input = intent.held.map((oid) => `delete ${holdPrefix(intent.operation.id)}${oid}\n`).join('');
  if (intent.verb === 'apply' && input) await repository.git.run(['update-ref', '--stdin'], { input });
  dropCopiedReflog(repository.location, effectsOf(intent.effects, 'ref'));
  dropIntent(repository);
}
