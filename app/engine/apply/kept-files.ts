import { existsSync } from 'node:fs';
import { isAbsolute, join, posix } from 'node:path';
import type { Repository } from '../../git/repository/repository';
import { Disk } from '../../git/work-tree/disk';
import { hashBytes, writeBytes } from '../../git/work-tree/file-bytes';
import { modes, type Oid } from '../../model/git/oid';
import { Refusal } from '../../model/refusals/refusal';
import { holdPrefix, newOperation, readJournal, requireOperation, writeOperation } from '../journal/journal';
import { withLock } from '../journal/lock';
import type { KeptFile } from '../journal/schema';

/** A tree that keeps these blobs from being collected while a ref holds it. */
export function holdingTree({ store }: Repository, blobs: readonly Oid[]): Oid {
  return store.writeTree(new Map(blobs.map((oid) => [oid, { mode: modes.file, oid }])));
}

/** Puts a copy of files on the Timeline, before something other than an operation overwrites them. */
export function keepFiles(repository: Repository, title: string, paths: readonly string[]): Promise<void> {
  return withLock(repository, async () => {
    const { store, git } = repository;
    const disk = new Disk(repository.path);
    const kept: KeptFile[] = [];
    for (const path of paths) kept.push({ path, bytes: await hashBytes(store, disk, path, true), staged: false });
    const tree = holdingTree(
      repository,
      kept.map(({ bytes }) => bytes),
    );
    await store.persist([tree], []);
    const operation = newOperation(readJournal(repository), title);
    await git.run(['update-ref', holdPrefix(operation.id) + tree, tree], { config: { 'core.fsync': 'reference' } });
    writeOperation(repository, { ...operation, effects: [{ kind: 'final', what: 'Only a copy was made.' }], kept });
  });
}

/** Writes what an operation overwrote into a new folder inside `parent`, and gives that folder. */
export async function saveKeptFiles(repository: Repository, id: number, parent: string): Promise<string> {
  const { kept = [], released, title } = requireOperation(repository, readJournal(repository), id);
  if (released || !kept.length) {
    throw new Refusal('nothing-kept', `Respin holds no files from before "${title}".`, 'Nothing was saved.');
  }
  if (!isAbsolute(parent)) throw new Refusal('bad-file', `${parent} is not a full path.`, 'Give the whole path.');
  let folder = join(parent, `before-operation-${id}`);
  for (let n = 2; existsSync(folder); n++) folder = join(parent, `before-operation-${id}-${n}`);
  for (const { path, bytes, staged } of kept) {
    // Undo and redo can each have overwritten another version.
    const placeFor = (version: number): string =>
      posix.join(`${staged ? 'staged' : 'files'}${version > 1 ? `-${version}` : ''}`, path);
    let version = 1;
    while (new Disk(folder).obstacles(placeFor(version)).length) version++;
    await writeBytes(repository.store, bytes, folder, placeFor(version));
  }
  return folder;
}
