import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { systemCode } from '../../model/refusals/refusal';
import type { Location } from './repository';

/**
 * A value that changes whenever a ref, a setting or Git's operation under way does. Git replaces files by renaming,
 * which touches their folder, so a few `stat` calls tell. File watchers miss changes on network drives and in WSL.
 */
export function fingerprint({ gitDir, commonDir }: Location): string {
  const own = [
    'HEAD',
    'reftable',
    'rebase-merge',
    'rebase-apply',
    'sequencer',
    'MERGE_HEAD',
    'SQUASH_MSG',
    'CHERRY_PICK_HEAD',
    'REVERT_HEAD',
    'BISECT_LOG',
  ];
  const shared = ['packed-refs', 'config', 'reftable', 'shallow', join('respin', 'journal')];
  const paths = [
    ...own.map((name) => join(gitDir, name)),
    ...shared.map((name) => join(commonDir, name)),
    ...foldersUnder(join(commonDir, 'refs')),
    ...foldersUnder(join(commonDir, 'worktrees')).map((folder) => join(folder, 'HEAD')),
  ];
  return paths.map((path) => orNothing(() => [statSync(path)]).map((stats) => `${stats.mtimeMs}:${stats.ino}`)).join();
}

function foldersUnder(folder: string): string[] {
  const inner = orNothing(() => readdirSync(folder, { withFileTypes: true })).filter(
    (entry) => entry.isDirectory() && entry.name !== 'respin',
  );
  return [folder, ...inner.flatMap(({ name }) => foldersUnder(join(folder, name)))];
}

/** Most of these paths are usually absent, and any can vanish between two looks. */
function orNothing<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch (error) {
    if (systemCode(error)) return [];
    throw error;
  }
}
