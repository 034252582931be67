import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { removeFile } from '../../system/remove';
import type { Git } from '../run/git';

/** Git holds a ref's lock for milliseconds, so one that lasts this long is not that of an IDE's own fetch. */
const abandonedAfterMs = 1000;

function locksUnder(folder: string): string[] {
  return (existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : []).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return locksUnder(path);
    return entry.name.endsWith('.lock') ? [path] : [];
  });
}

/** Removes the locks of a fetch or a push that began at `started`, and was ended with no chance to clean up. */
export async function removeFetchLocks(git: Git, started: number): Promise<void> {
  const ended = Date.now();
  const commonDir = await git.text(['rev-parse', '--path-format=absolute', '--git-common-dir'], { expect: 'any' });
  if (!commonDir) return;
  const changedAt = (file: string): number => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? NaN;
  const locks = [
    ...['remotes', 'tags', 'respin'].flatMap((name) => locksUnder(join(commonDir, 'refs', name))),
    ...['packed-refs.lock', 'shallow.lock', join('reftable', 'tables.list.lock')].map((name) => join(commonDir, name)),
  ]
    .map((file) => ({ file, time: changedAt(file) }))
    .filter(({ time }) => time >= started && time <= ended + 1);
  if (locks.length) await sleep(abandonedAfterMs);
  for (const { file, time } of locks) if (changedAt(file) === time) removeFile(file);
}
