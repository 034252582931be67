import type { PathEdit } from '../../model/git/changes';
import { modes, type Oid } from '../../model/git/oid';
import type { ObjectStore } from './store';
import { folderOf } from './tree-walk';

/** A tree with some paths set or removed. Folders come and go as needed; a file gives way to a folder, and the reverse. */
export async function editTree(store: ObjectStore, tree: Oid, edits: readonly PathEdit[]): Promise<Oid> {
  if (!edits.length) return tree;
  const entries = new Map(await store.tree(tree));
  const nested = new Map<string, PathEdit[]>();
  for (const { path, entry } of edits) {
    const slash = path.indexOf('/');
    if (slash >= 0) {
      const name = path.slice(0, slash);
      const inside = nested.get(name) ?? [];
      inside.push({ path: path.slice(slash + 1), entry });
      nested.set(name, inside);
    } else if (entry) entries.set(path, entry);
    else entries.delete(path);
  }
  await Promise.all(
    Array.from(nested, async ([name, inside]) => {
      const before = folderOf(store, entries.get(name));
      const after = await editTree(store, before, inside);
      if (after === before) return;
      if (after === store.emptyTree) entries.delete(name);
      else entries.set(name, { mode: modes.tree, oid: after });
    }),
  );
  return store.writeTree(entries);
}
