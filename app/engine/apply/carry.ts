import { rmSync, writeFileSync } from 'node:fs';
import type { Repository } from '../../git/repository/repository';
import { isFile, type Entry, type Oid } from '../../model/git/oid';
import { joinRecords } from '../../system/text/raw';

const largestMerged = 32 << 20;

/**
 * An uncommitted edit of `base`, made to `target` instead; null unless it merges cleanly, line by line.
 * No merge driver has a say: `merge=ours` would call it a success to throw the edit away.
 */
export async function carryEdit(
  repository: Repository,
  path: string,
  base: Entry,
  local: Entry,
  target: Entry,
): Promise<Entry | null> {
  if (![base, local, target].every(isFile)) return null;
  const mode = local.mode === base.mode ? target.mode : local.mode;
  if (local.oid === base.oid || local.oid === target.oid) return { mode, oid: target.oid };
  if (target.oid === base.oid) return { mode, oid: local.oid };

  const { git, store, scratch } = repository;
  const [, , driver] = await git.records(['check-attr', '-z', '--stdin', 'merge'], { input: joinRecords([path]) });
  if (driver === 'unset' || driver === 'binary') return null;
  const versions: Oid[] = [target.oid, base.oid, local.oid];
  for (const oid of versions) if (((await store.info(oid))?.size ?? 0) > largestMerged) return null;

  const files = versions.map((oid) => ({ oid, file: scratch.file('carry') }));
  for (const { oid, file } of files) writeFileSync(file, await store.blob(oid));
  // The exit code counts the conflicts, and is 255 for a binary file.
  const { code, stdout } = await git.run(['merge-file', '-p', '--', ...files.map(({ file }) => file)], {
    expect: 'any',
  });
  for (const { file } of files) rmSync(file);
  return code ? null : { mode, oid: store.write('blob', stdout) };
}
