import type { ObjectStore } from '../../git/objects/store';
import { folderOf } from '../../git/objects/tree-walk';
import { isTree, sameEntry, type Oid } from '../../model/git/oid';

/**
 * Reads, all at once, the folders that replaying `trees` from `base` onto `placed` will ask for one by one: those in
 * which `base` and `placed` differ. A round trip to Git costs far more than a folder does.
 */
export async function readAhead(store: ObjectStore, base: Oid, placed: Oid, trees: Oid[]): Promise<void> {
  const [before, after, ...versions] = await Promise.all(
    [base, placed, ...new Set(trees)].map((oid) => store.tree(oid)),
  );
  if (!before || !after) return;
  const differing = [...after].filter(([name, entry]) => isTree(entry) && !sameEntry(entry, before.get(name)));
  await Promise.all(
    differing.map(([name, { oid }]) => {
      const old = folderOf(store, before.get(name));
      const changed = versions.map((version) => folderOf(store, version.get(name))).filter((each) => each !== old);
      return changed.length ? readAhead(store, old, oid, changed) : undefined;
    }),
  );
}
