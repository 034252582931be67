import type { PathEdit } from '../../model/git/changes';
import { type Entry, modes, type Oid } from '../../model/git/oid';
import type { ObjectStore } from './store';
import { folderOf } from './tree-walk';

/** A tree with some paths set or removed. Folders come and go as needed; a file gives way to a folder, and the reverse. */
export async function editTree(store: ObjectStore, tree: Oid, edits: readonly PathEdit[]): Promise<Oid> {
  if (!edits.length) return tree;
  const [entries, changes] = [await store.tree(tree), new Map<string, Entry | null>()];
  const nested = new Map<string, PathEdit[]>();
  for (const { path, entry } of edits) {
    const slash = path.indexOf('/');
    if (slash >= 0) {
      const name = path.slice(0, slash);
      const inside = nested.get(name) ?? [];
      inside.push({ path: path.slice(slash + 1), entry });
      nested.set(name, inside);
    } else changes.set(path, entry);
  }
  await Promise.all(
    Array.from(nested, async ([name, inside]) => {
      const before = folderOf(store, changes.has(name) ? changes.get(name) : entries.get(name));
      const after = await editTree(store, before, inside);
      if (after === before) return;
      changes.set(name, after === store.emptyTree ? null : { mode: modes.tree, oid: after });
    }),
  );
  return store.writeTree(entries.with(changes));
}
