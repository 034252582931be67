import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Location } from '../../git/repository/repository';
import { unlockIndex } from '../../git/work-tree/index-lock';
import { diskPath } from '../../system/disk-path';
import { removeFile, removeFolder } from '../../system/remove';
import { holdPrefix } from '../journal/journal';
import { effectsOf } from '../journal/schema';
import { type Intent, preparedFolder } from './intent';

/** Git holds a ref's lock for milliseconds. One that has lasted this long has been abandoned. */
const abandonedAfterMs = 300;
/** Some disks round the times of files to two seconds. */
const clockSlackMs = 2000;
const longestTransactionMs = 600_000;

const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder) : []);

/** Clears away all that an operation puts down while it runs. Call under the lock, with no operation unfinished. */
export function sweep({ commonDir }: Location): void {
  const linked = join(commonDir, 'worktrees');
  for (const gitDir of [commonDir, ...namesIn(linked).map((name) => join(linked, name))]) {
    unlockIndex(gitDir);
    removeFolder(preparedFolder(gitDir));
    for (const folder of [join(gitDir, 'respin'), join(gitDir, 'respin', 'journal')]) {
      for (const name of namesIn(folder)) if (name.includes('.partial')) removeFile(join(folder, name));
    }
  }
  const packs = join(commonDir, 'objects', 'pack');
  for (const name of namesIn(packs).filter((each) => each.endsWith('.keep'))) {
    if (readFileSync(join(packs, name), 'latin1') === 'respin\n') removeFile(join(packs, name));
  }
}

/**
 * Removes the locks of a Git that died while working for Respin. They bear no owner, so each must be one that this
 * operation takes, date from its time, hold nothing but what it would write, and have stopped changing.
 */
export async function removeGitLocks({ commonDir }: Location, intent: Intent): Promise<void> {
  const gitDir = join(commonDir, intent.workTree);
  const moves = effectsOf(intent.effects, 'ref');
  const holds = intent.held.map((oid) => ({ name: holdPrefix(intent.operation.id) + oid, to: oid }));
  const detached = moves.find(({ name }) => name === 'HEAD');
  const switched = effectsOf(intent.effects, 'head')[0];
  const candidates: [file: Buffer, value: string | null][] = [
    ...[...moves, ...holds].map(({ name, to }): [Buffer, string] => [diskPath(commonDir, `${name}.lock`), to ?? '']),
    [diskPath(gitDir, 'HEAD.lock'), switched?.to ?? detached?.to ?? ''],
    ...[
      join(commonDir, 'packed-refs.lock'),
      join(commonDir, 'packed-refs.new'),
      ...[commonDir, gitDir].map((folder) => join(folder, 'reftable', 'tables.list.lock')),
      ...(effectsOf(intent.effects, 'config').length ? [join(commonDir, 'config.lock')] : []),
    ].map((file): [Buffer, null] => [Buffer.from(file), null]),
  ];
  const changedAt = (file: Buffer): number => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? NaN;
  const locks = candidates
    .map(([file, value]) => ({ file, value, time: changedAt(file) }))
    .filter(({ time }) => time > intent.started - clockSlackMs && time < intent.started + longestTransactionMs);
  if (locks.length) await sleep(abandonedAfterMs);
  for (const { file, value, time } of locks) {
    if (changedAt(file) !== time) continue;
    const written =
      value === null
        ? ''
        : readFileSync(file, 'utf8')
            .replace(/^ref: /, '')
            .trim();
    if (!written || written === value) removeFile(file);
  }
}
