import { readFileSync, rmSync } from 'node:fs';
import { editsOf } from '../../engine/conflicts/answers';
import { blobAt } from '../../git/objects/blob-at';
import type { Repository } from '../../git/repository/repository';
import type { Conflict, ConflictFile } from '../../model/conflict/conflict';
import type { Answer } from '../../model/conflict/schema';
import { modes, type Oid } from '../../model/git/oid';
import { isSafePath } from '../../model/git/safe-path';
import { Refusal } from '../../model/refusals/refusal';
import { listOf, show } from '../../model/text/show';
import { diskPath } from '../../system/disk-path';
import { joinRecords } from '../../system/text/raw';
import { onDisk } from './rescue';

/** The conflicted file as it is on disk, less what checking it out did to its line endings. */
export async function readFromDisk(
  repository: Repository,
  { path, placed }: Pick<ConflictFile, 'path' | 'placed'>,
): Promise<Oid | null> {
  const { store } = repository;
  if (!onDisk(repository, path)?.isFile()) return null;
  const input = readFileSync(diskPath(repository.path, path));
  // Git leaves CRLF alone in a file that was committed with it, which `hash-object` does not know.
  if (placed && placed.mode !== modes.submodule && (await store.blob(placed.oid)).includes('\r\n'))
    return store.write('blob', input);
  return blobAt(store, path, input);
}

/** Writes an answer to the index and to the disk, as editing the files and `git add` would. */
export async function resolveInIndex(repository: Repository, conflict: Conflict, answer: Answer): Promise<void> {
  const { git, store } = repository;
  const edits = editsOf(conflict, answer);
  const own = new Set([...conflict.files.map(({ path }) => path), ...conflict.setAside]);
  const written = edits.flatMap(({ path, entry }) =>
    entry && entry.mode !== modes.submodule ? [{ path, ...entry }] : [],
  );
  for (const { path } of edits) {
    if (!isSafePath(path))
      throw new Refusal('bad-path', `Respin does not write to ${show(path)}.`, 'Resolve it with Git.');
  }
  for (const { path } of written) await requireRoom(repository, path, own.has(path));
  for (const { oid } of written)
    await git.run(['hash-object', '-w', '--stdin', '--no-filters'], { input: await store.blob(oid) });

  const nothing = '0'.repeat(store.emptyTree.length);
  const records = edits.flatMap(({ path, entry }) => [
    `0 ${nothing}\t${path}`,
    ...(entry ? [`${entry.mode} ${entry.oid}\t${path}`] : []),
  ]);
  await git.run(['update-index', '-z', '--index-info'], { input: joinRecords(records) });
  for (const { path, entry } of edits) {
    if (!entry && own.has(path) && onDisk(repository, path)?.isDirectory() === false)
      rmSync(diskPath(repository.path, path));
  }
  await git.run(['checkout-index', '-f', '-u', '-z', '--stdin'], {
    input: joinRecords(written.map(({ path }) => path)),
  });
}

/** A file may replace a folder only if Git holds everything in it, and never another file than the conflict's own. */
async function requireRoom(repository: Repository, path: string, isOwn: boolean): Promise<void> {
  const present = onDisk(repository, path);
  if (!present || (isOwn && !present.isDirectory())) return;
  const args = ['--literal-pathspecs', 'ls-files', '--others', '--modified', '-z', '--', path];
  const atRisk = present.isDirectory() ? await repository.git.records(args) : [path];
  if (atRisk.length) {
    throw new Refusal('in-the-way', `That would overwrite ${listOf(atRisk)}.`, 'Move it away, then try again.');
  }
}

export function changedOnDisk(name: string): Refusal {
  return new Refusal(
    'changed-on-disk',
    `Another program changed ${name} after Respin read it.`,
    'Open the file here again.',
  );
}
