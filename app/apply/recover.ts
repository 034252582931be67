import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { holdPrefix } from '../journal/journal';
import { withLock } from '../journal/lock';
import { effectsOf } from '../journal/schema';
import { Refusal } from '../refusal';
import { diskPath } from '../repository/disk-path';
import { readRefs, valueOf } from '../repository/refs';
import type { Repository } from '../repository/repository';
import { listOf } from '../text/show';
import { dropIntent, finishIntent, gitFor, intentFile, moveRefs, readIntent, type Intent } from './intent';

/** Finishes or rolls back an operation that a crash interrupted, and says which. Null if there was none. */
export async function recover(repository: Repository): Promise<string | null> {
  if (!existsSync(intentFile(repository))) return null;
  try {
    return await withLock(repository, () => recoverLocked(repository));
  } catch (error) {
    // Not a crash: another Respin is still at it.
    if (error instanceof Refusal && error.code === 'busy') return null;
    throw error;
  }
}

export async function recoverLocked(repository: Repository): Promise<string | null> {
  const intent = readIntent(repository);
  if (!intent) return null;
  removeOwnLocks(repository, intent);
  const refs = await readRefs({ git: gitFor(repository, intent) });
  const moves = effectsOf(intent.effects, 'ref');
  const checkedOut = refs.current === 'HEAD' ? refs.head : refs.current;
  const begun =
    moves.some(({ name, to }) => valueOf(refs, name) === to) ||
    effectsOf(intent.effects, 'head').some(({ to }) => to === checkedOut);
  const what = `${intent.verb === 'apply' ? '' : `The ${intent.verb} of `}"${intent.operation.title}" was interrupted`;
  // A ref that is at neither value has been built on since; the old history must stay held whichever way it went.
  const untouched = moves.every(({ name, from }) => valueOf(refs, name) === from);
  if (!begun) {
    if (intent.verb === 'apply' && untouched) await releaseHolds(repository, intent.operation.id);
    dropIntent(repository, intent);
    return untouched
      ? `${what} before it changed anything. It was rolled back.`
      : `${what}, and its branches have moved on since. They were left as they are.`;
  }
  // One transaction is still one file per ref, so a crash can leave some of them behind.
  await moveRefs(
    repository,
    intent,
    moves.filter(({ name, from }) => valueOf(refs, name) === from),
  );
  const skipped = await finishIntent(repository, intent);
  return `${what}. It has now been finished.${skipped.length ? ` Changed meanwhile, and left alone: ${listOf(skipped, 20)}.` : ''}`;
}

/** Lets go of the objects that an operation holds. */
export async function releaseHolds(repository: Repository, id: number): Promise<void> {
  const input = await repository.git.text(['for-each-ref', '--format=delete %(refname)', holdPrefix(id)]);
  if (input) await repository.git.run(['update-ref', '--stdin'], { input: `${input}\n` });
}

/** Only locks that this operation takes, and only those from the minute after it started: any other is someone else's. */
function removeOwnLocks(repository: Repository, intent: Intent): void {
  const shared = [
    ...effectsOf(intent.effects, 'ref').map(({ name }) => name),
    ...intent.held.map((oid) => holdPrefix(intent.operation.id) + oid),
    'packed-refs',
    'config',
    join('reftable', 'tables.list'),
  ];
  const locks = [
    ...shared.map((name) => diskPath(repository.location.commonDir, `${name}.lock`)),
    ...['HEAD', 'index'].map((name) => diskPath(intent.gitDir, `${name}.lock`)),
  ];
  for (const lock of locks) {
    const age = existsSync(lock) ? statSync(lock).mtimeMs - intent.started : Infinity;
    if (age > -2000 && age < 60_000) rmSync(lock, { force: true });
  }
}
