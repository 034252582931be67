import { readFileSync } from 'node:fs';
import { keepFiles } from '../../engine/apply/kept-files';
import { editsOf } from '../../engine/conflicts/answers';
import { afterChoosingName } from '../../engine/conflicts/renamed-content';
import type { Merger } from '../../engine/merge/merger';
import { blobAt } from '../../git/objects/blob-at';
import { entryAt } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import type { Conflict, ConflictFile } from '../../model/conflict/conflict';
import { versions } from '../../model/conflict/region';
import type { Answer } from '../../model/conflict/schema';
import { isOid, modes, type Oid } from '../../model/git/oid';
import { isSafePath } from '../../model/git/safe-path';
import { Refusal } from '../../model/refusals/refusal';
import { listOf, show } from '../../model/text/show';
import { diskPath } from '../../system/disk-path';
import { removeFile } from '../../system/remove';
import { joinRecords } from '../../system/text/raw';
import { onDisk } from './rescue';
import type { UnderWay } from './types';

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

/** Answers a conflict of the operation under way. The choice of a name can leave one about the content. */
export async function resolve(
  merger: Merger,
  { operation, head, current }: UnderWay,
  conflict: Conflict,
  given: Answer,
): Promise<void> {
  const { repository } = merger;
  const { store } = repository;
  const applied = current && operation === 'revert' ? (await store.commit(current.oid)).parents[0] : current?.oid;
  const trees = { placed: await store.treeOf(head?.oid), applied: await store.treeOf(applied) };
  const { answer, content } = await afterChoosingName(merger, conflict, given, trees);
  await resolveInIndex(repository, conflict, answer);
  if (content) await reopen(repository, content);
}

/** Makes a conflict of one file unresolved, with Git's markers on disk. */
export async function reopen(repository: Repository, conflict: Conflict): Promise<void> {
  const { git, store } = repository;
  await keepEditsOnDisk(repository, conflict, []);
  const records = conflict.files.flatMap((file) => [
    `0 ${'0'.repeat(store.emptyTree.length)}\t${file.path}`,
    ...versions.flatMap((version, n) =>
      file[version] ? `${file[version].mode} ${file[version].oid} ${n + 1}\t${file.path}` : [],
    ),
  ]);
  await git.run(['update-index', '-z', '--index-info'], { input: joinRecords(records) });
  await git.run(['--literal-pathspecs', 'checkout', '-q', '--merge', '--pathspec-from-file=-', '--pathspec-file-nul'], {
    input: joinRecords([conflict.path]),
  });
}

/** Copies to the Timeline each of a conflict's files that is neither one that Git wrote nor among the `results`. */
async function keepEditsOnDisk(repository: Repository, conflict: Conflict, results: readonly Oid[]): Promise<void> {
  const { git, store } = repository;
  const merged = await git.text(['rev-parse', '-q', '--verify', 'AUTO_MERGE^{tree}'], { expect: 'any' });
  const sides = conflict.files.flatMap((file) => versions.flatMap((version) => file[version]?.oid ?? []));
  const edited: string[] = [];
  for (const file of [...conflict.files, ...conflict.setAside.map((path) => ({ path, placed: null }))]) {
    const found = await readFromDisk(repository, file);
    const gits = isOid(merged) ? (await entryAt(store, merged, file.path))?.oid : null;
    if (found && found !== gits && ![...sides, ...results].includes(found)) edited.push(file.path);
  }
  if (edited.length) await keepFiles(repository, `Keep ${listOf(edited)} as edited during a conflict`, edited);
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
  await keepEditsOnDisk(
    repository,
    conflict,
    written.map(({ oid }) => oid),
  );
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
      removeFile(diskPath(repository.path, path));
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
    'Go back and open it here again. What you did here is kept.',
  );
}
