import { lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { generatedAmong } from '../../../firmware/generated';
import type { Repository } from '../../../git/repository/repository';
import type { Git } from '../../../git/run/git';
import { editIndex, readIndex, withScratchIndex } from '../../../git/work-tree/index-file';
import type { Entry } from '../../../model/git/oid';
import { isSafePath } from '../../../model/git/safe-path';
import { Refusal, systemCode } from '../../../model/refusals/refusal';
import { grouped } from '../../../model/text/show';
import { diskPath } from '../../../system/disk-path';
import { joinRecords, toRaw } from '../../../system/text/raw';

export interface FolderContent {
  files: { path: string; entry: Entry }[];
  leftOut: { path: string; why: string }[];
  /** When its newest file was written, in seconds since 1970. */
  newest: number;
}

const mostFiles = 100_000;

/**
 * A folder's files as `git add` would store them, less Git folders, ignored files and what the IDE profiles call generated.
 * `tracked` are entries that the folder was made from, which decide modes and line endings as an index would.
 * A file that `isWanted` is taken though .gitignore names it, as one that is tracked already would be.
 */
export async function readFolder(
  repository: Repository,
  given: string,
  tracked: ReadonlyMap<string, Entry> = new Map(),
  isWanted = (path: string): boolean => tracked.has(path),
): Promise<FolderContent> {
  const folder = resolve(given);
  const { paths, leftOut } = listFolder(folder);
  const generated = await generatedAmong(paths, async (path) => readFileSync(diskPath(folder, path)));

  const git = (await withScratchIndex(repository)).with({
    cwd: folder,
    env: { GIT_DIR: repository.location.gitDir, GIT_WORK_TREE: folder },
  });
  const sources = paths.filter((path) => !generated.has(path));
  const ignored = await ignoredAmong(
    git,
    sources.filter((path) => !isWanted(path)),
  );
  const kept = sources.filter((path) => !ignored.has(path));
  await editIndex(
    repository,
    git,
    kept.map((path) => ({ path, entry: tracked.get(path) ?? null })).filter(({ entry }) => entry),
  );
  await git.run(['update-index', '--add', '--replace', '-z', '--stdin'], { input: joinRecords(kept) });
  return {
    files: Array.from(await readIndex(git), ([path, { mode, oid }]) => ({ path, entry: { mode, oid } })),
    leftOut: [
      ...leftOut,
      ...Array.from(generated, ([path, why]) => ({ path, why })),
      ...Array.from(ignored, (path) => ({ path, why: 'named by .gitignore' })),
    ],
    newest: kept.reduce(
      (latest, path) => Math.max(latest, Math.floor(lstatSync(diskPath(folder, path)).mtimeMs / 1000)),
      0,
    ),
  };
}

async function ignoredAmong(git: Git, paths: string[]): Promise<Set<string>> {
  // The leading "./" keeps a name from being read as pathspec magic.
  const input = joinRecords(paths.map((path) => `./${path}`));
  const found = await git.records(['check-ignore', '--no-index', '-z', '--stdin'], { input, expect: [0, 1] });
  return new Set(found.map((path) => path.slice(2)));
}

function listFolder(folder: string): { paths: string[]; leftOut: FolderContent['leftOut'] } {
  const refuse = (fault: string): Refusal =>
    new Refusal('bad-folder', `The folder ${folder} ${fault}.`, 'Choose the folder that holds the project.');
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw refuse('does not exist');
  const paths: string[] = [];
  const leftOut: FolderContent['leftOut'] = [];
  const pending = [''];
  try {
    for (const prefix of pending) {
      for (const name of readdirSync(diskPath(folder, prefix), { encoding: 'buffer' })) {
        const path = prefix + toRaw(name);
        const stats = lstatSync(diskPath(folder, path));
        if (!isSafePath(path)) leftOut.push({ path, why: 'belongs to Git itself' });
        else if (stats.isDirectory()) pending.push(`${path}/`);
        else if (stats.isFile() || stats.isSymbolicLink()) paths.push(path);
        else leftOut.push({ path, why: 'not a file' });
      }
      if (paths.length > mostFiles) throw refuse(`holds more than ${grouped(mostFiles)} files`);
    }
  } catch (error) {
    throw systemCode(error) && error instanceof Error ? refuse(`cannot be read (${error.message})`) : error;
  }
  if (!paths.length) throw refuse('holds no files');
  return { paths: paths.sort(), leftOut };
}
