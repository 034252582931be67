import type { FileChange } from '../../model/git/changes';
import { type Entry, isTree, modes, type Oid } from '../../model/git/oid';
import { limits, tooLarge } from '../../model/refusals/limits';
import { sure } from '../../model/refusals/refusal';
import { count } from '../../model/text/show';
import type { ObjectStore } from './store';

const cure = 'Leave that commit out of the plan, or use Git itself for it.';

/** The files that differ between two trees, by path. A rename is a deletion and an addition. */
export async function diffTrees(store: ObjectStore, from: Oid, to: Oid): Promise<FileChange[]> {
  const files: FileChange[] = [];
  let level = from === to ? [] : [{ prefix: '', from, to }];
  let seen = 0;
  // A level at a time: its trees are asked for together, and a few trees that name each other many times are caught early.
  for (let depth = 0; level.length; depth++) {
    if (depth > limits.folderDepth) throw tooLarge(`Folders are nested more than ${limits.folderDepth} deep`, cure);
    const trees = await Promise.all(level.map((pair) => store.treePair(pair.from, pair.to)));
    const next: typeof level = [];
    for (const [n, { prefix }] of level.entries()) {
      const [before, after] = sure(trees[n], 'trees');
      before.compare(after, (a, b) => {
        const row = sure(a ?? b, 'row');
        if (++seen > limits.changedPaths)
          throw tooLarge(`More than ${count(limits.changedPaths, 'path')} change`, cure);
        const path = prefix + row.name;
        if (!isTree(row.entry)) return void files.push({ path, from: a?.entry ?? null, to: b?.entry ?? null });
        const [from, to] = [folderOf(store, a?.entry), folderOf(store, b?.entry)];
        if (from !== to) next.push({ prefix: `${path}/`, from, to });
      });
    }
    level = next;
  }
  return files.sort((a, b) => (a.path < b.path ? -1 : 1));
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

/** The same, where "" is the top folder. */
export async function entryOrTop(store: ObjectStore, tree: Oid, path: string): Promise<Entry | null> {
  if (path) return entryAt(store, tree, path);
  return tree === store.emptyTree ? null : { mode: modes.tree, oid: tree };
}

/** The tree that an entry stands for: the empty one, unless it is a folder. */
export function folderOf(store: ObjectStore, entry: Entry | null | undefined): Oid {
  return entry && isTree(entry) ? entry.oid : store.emptyTree;
}
