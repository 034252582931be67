import { isTree, type Oid } from '../../model/git/oid';
import { limits, tooLarge } from '../../model/refusals/limits';
import { count } from '../../model/text/show';
import type { ObjectStore } from './store';

interface Size {
  paths: number;
  depth: number;
}

const cure = 'Leave the branch that has it out, or use Git itself for it.';
const mostRemembered = 50_000;
const known = new WeakMap<ObjectStore, Map<Oid, Size | Promise<Size>>>();

/**
 * Call before work that visits every path of a tree. Nine small trees that each name the next ten times make a thousand
 * million paths; this looks at each tree once.
 */
export async function requireOrdinarySize(store: ObjectStore, tree: Oid): Promise<void> {
  // Forgetting in the middle of a tree would have its shared parts measured again and again.
  const kept = known.get(store);
  const sizes = kept && kept.size < mostRemembered ? kept : new Map<Oid, Size | Promise<Size>>();
  known.set(store, sizes);

  const measure = async (oid: Oid): Promise<Size> => {
    const entries = await store.tree(oid);
    const size = { paths: entries.size, depth: 0 };
    const add = ({ paths, depth }: Size): void => {
      size.paths += paths;
      size.depth = Math.max(size.depth, depth + 1);
    };
    const waiting: Promise<Size>[] = [];
    for (const { entry } of entries.rows) {
      if (!isTree(entry)) continue;
      const inner = sizeOf(entry.oid);
      if (inner instanceof Promise) waiting.push(inner);
      else add(inner);
    }
    if (waiting.length) (await Promise.all(waiting)).forEach(add);
    sizes.set(oid, size);
    return size;
  };
  const sizeOf = (oid: Oid): Size | Promise<Size> => {
    let size = sizes.get(oid);
    if (!size) {
      sizes.set(oid, (size = measure(oid)));
      size.catch(() => sizes.delete(oid));
    }
    return size;
  };

  const { paths, depth } = await sizeOf(tree);
  if (paths > limits.changedPaths) throw tooLarge(`A commit has more than ${count(limits.changedPaths, 'path')}`, cure);
  if (depth > limits.folderDepth) throw tooLarge(`Folders are nested more than ${limits.folderDepth} deep`, cure);
}
