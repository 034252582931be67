import { isTree, sameEntry, type Entry, type Oid } from './oid';
import type { ObjectStore } from './store';

export interface FileChange {
  path: string;
  from: Entry | null;
  to: Entry | null;
}

/** The files that differ between two trees, by path. A rename is a deletion and an addition. */
export async function diffTrees(store: ObjectStore, from: Oid, to: Oid, prefix = ''): Promise<FileChange[]> {
  if (from === to) return [];
  const [before, after] = await Promise.all([store.tree(from), store.tree(to)]);
  const files: FileChange[] = [];
  const folders: Promise<FileChange[]>[] = [];
  const compare = (name: string, a: Entry | undefined, b: Entry | undefined): void => {
    if (sameEntry(a, b)) return;
    const change = { path: prefix + name, from: fileOrNull(a), to: fileOrNull(b) };
    if (change.from || change.to) files.push(change);
    folders.push(diffTrees(store, folderOf(store, a), folderOf(store, b), `${change.path}/`));
  };
  for (const [name, entry] of before) compare(name, entry, after.get(name));
  for (const [name, entry] of after) if (!before.has(name)) compare(name, undefined, entry);
  const changes = files.concat((await Promise.all(folders)).flat());
  return prefix ? changes : changes.sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** Every file of a tree, by path. */
export async function listFiles(store: ObjectStore, tree: Oid): Promise<Map<string, Entry>> {
  const added = await diffTrees(store, store.emptyTree, tree);
  return new Map(added.flatMap(({ path, to }) => (to ? [[path, to]] : [])));
}

/** The file or folder at a path. */
export async function entryAt(store: ObjectStore, tree: Oid, path: string): Promise<Entry | null> {
  let entry: Entry | undefined;
  for (const name of path.split('/')) {
    entry = (await store.tree(entry ? folderOf(store, entry) : tree)).get(name);
    if (!entry) return null;
  }
  return entry ?? null;
}

/** The tree that an entry stands for: the empty one, unless it is a folder. */
export function folderOf(store: ObjectStore, entry: Entry | null | undefined): Oid {
  return entry && isTree(entry) ? entry.oid : store.emptyTree;
}

function fileOrNull(entry: Entry | undefined): Entry | null {
  return entry && !isTree(entry) ? entry : null;
}
