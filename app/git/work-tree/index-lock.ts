import { closeSync, linkSync, mkdirSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal, systemCode } from '../../model/refusals/refusal';
import { removeFile } from '../../system/remove';

// Respin holds Git's own index.lock from before the refs move until the index matches them. In between, a commit from
// an IDE would take the whole change back without a word. The text tells Respin's lock from anyone else's.
const mark = 'Respin is changing this repository. If it has stopped, open the repository in Respin to let it finish.\n';

/** An IDE takes the lock for a moment whenever it looks at the status. */
const patienceMs = 1500;

const lockOf = (gitDir: string): string => join(gitDir, 'index.lock');

function holder(gitDir: string): 'nobody' | 'respin' | 'another' {
  try {
    const lock = lockOf(gitDir);
    return statSync(lock).size === mark.length && readFileSync(lock, 'latin1') === mark ? 'respin' : 'another';
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return 'nobody';
    throw error;
  }
}

async function patiently(gitDir: string, attempt: () => boolean): Promise<void> {
  for (const end = Date.now() + patienceMs; !attempt(); await sleep(25)) {
    if (Date.now() < end) continue;
    throw new Refusal(
      'locked',
      `Another Git program seems to be at work here: ${lockOf(gitDir)} exists.`,
      'Close other Git programs and try again. If none is running, delete that file: a crash left it behind.',
    );
  }
}

export function requireIndexFree(gitDir: string): Promise<void> {
  return patiently(gitDir, () => holder(gitDir) !== 'another');
}

/** Call under Respin's own lock. */
export function lockIndex(gitDir: string): Promise<void> {
  return patiently(gitDir, () => holder(gitDir) === 'respin' || create(gitDir));
}

export function unlockIndex(gitDir: string): void {
  if (holder(gitDir) === 'respin') removeFile(lockOf(gitDir));
}

function create(gitDir: string): boolean {
  const model = join(gitDir, 'respin', 'lock.partial');
  try {
    mkdirSync(join(gitDir, 'respin'), { recursive: true });
    writeFileSync(model, mark);
    try {
      // A link appears with its text already in it.
      linkSync(model, lockOf(gitDir));
    } catch (error) {
      if (!systemCode(error)) throw error;
      // FAT and some network drives have no links. Without its text the lock would pass for another program's.
      closeSync(openSync(lockOf(gitDir), 'wx'));
      try {
        writeFileSync(lockOf(gitDir), mark);
      } catch (failure) {
        removeFile(lockOf(gitDir));
        throw failure;
      }
    }
    return true;
  } catch (error) {
    if (systemCode(error) === 'EEXIST') return false;
    throw error;
  } finally {
    removeFile(model);
  }
}
