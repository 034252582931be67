import type { ObjectStore } from '../../git/objects/store';
import { diffTrees, entryAt } from '../../git/objects/tree-walk';
import { isTree, type Oid, sameEntry } from '../../model/git/oid';
import { foldersAbove } from '../../model/git/paths';

/** What a step does to the files: the difference between two trees. */
export interface Picked {
  base: Oid;
  applied: Oid;
}

/**
 * Git decides every merge, so this checks only what holds of any: files that the steps do not touch stay as they are,
 * and one that is still as its commit found it ends as that commit left it. `free` are paths that may hold anything.
 */
export async function pickFault(
  store: ObjectStore,
  picks: readonly Picked[],
  { placed, result }: { placed: Oid; result: Oid },
  free: readonly string[],
): Promise<string | null> {
  const [only] = picks;
  if (only && picks.length === 1 && (await takesEachChange(store, only, placed, result))) return null;
  const wanted = (await Promise.all(picks.map(({ base, applied }) => diffTrees(store, base, applied)))).flat();
  const made = new Map((await diffTrees(store, placed, result)).map((change) => [change.path, change]));
  const touched = new Set(wanted.map(({ path }) => path));

  // A file can take the place of a folder, and a folder that of a file.
  const [named, folders] = [new Set(free), new Set(free.flatMap(foldersAbove))];
  const isFree = (path: string): boolean =>
    named.has(path) || folders.has(`${path}/`) || foldersAbove(path).some((folder) => named.has(folder.slice(0, -1)));

  const deletes = wanted.some(({ to }) => !to);
  let mayBeRenamed = deletes;
  for (const change of wanted) {
    const { path } = change;
    const present = made.has(path) ? made.get(path)?.from : await entryAt(store, placed, path);
    const now = made.has(path) ? made.get(path)?.to : present;
    // A file that is not where its commit had it may have been renamed since, alone or with its folder.
    if (change.from ? !present : !now) mayBeRenamed = true;
    const mayHaveMoved = !change.from && (deletes || (!now && path.includes('/')));
    const isPlain = picks.length === 1 && !isFree(path) && !mayHaveMoved && sameEntry(present, change.from);
    if (isPlain && !sameEntry(now, change.to)) return `the change to ${path} is not in it`;
  }
  const stray = mayBeRenamed ? undefined : [...made.keys()].find((path) => !touched.has(path) && !isFree(path));
  return stray ? `${stray} changes, which no step touches` : null;
}

/** Whether every file comes whole from the one side that changed it. Most picks do, and this reads few folders to see it. */
async function takesEachChange(
  store: ObjectStore,
  { base, applied }: Picked,
  placed: Oid,
  result: Oid,
): Promise<boolean> {
  if (base === placed) return result === applied;
  if (base === applied) return result === placed;
  const [before, after, beneath, made] = await Promise.all([
    store.tree(base),
    store.tree(applied),
    store.tree(placed),
    store.tree(result),
  ]);
  for (const name of new Set([...before.namesChanged(after), ...beneath.namesChanged(made)])) {
    const [b, a, p, r] = [before.get(name), after.get(name), beneath.get(name), made.get(name)];
    if (sameEntry(b, p) && sameEntry(a, r)) continue;
    if (!b || !a || !p || !r || ![b, a, p, r].every(isTree)) return false;
    if (!(await takesEachChange(store, { base: b.oid, applied: a.oid }, p.oid, r.oid))) return false;
  }
  return true;
}
