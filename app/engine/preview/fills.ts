import type { ObjectStore } from '../../git/objects/store';
import { editTree } from '../../git/objects/tree-edit';
import type { PathEdit } from '../../model/git/changes';
import { isTree, type Entry, type Oid } from '../../model/git/oid';
import type { Step } from '../../model/plan/schema';

/** Files that are filled in where a commit lacks them. Null marks one whose own history has begun. */
export type Fills = ReadonlyMap<string, Entry | null>;

export const noFills: Fills = new Map();

/** The fills of a commit's parents, and those that its own steps start. */
export function joinFills(inherited: Fills[], group: Step[]): Fills {
  const own = group.flatMap(({ patches = [] }) =>
    patches.flatMap((patch) => (patch.kind === 'fill' ? patch.files : [])),
  );
  if (!own.length && inherited.length < 2) return inherited[0] ?? noFills;
  const joined = new Map<string, Entry | null>();
  for (const [path, entry] of inherited.flatMap((fills) => [...fills]))
    if (joined.get(path) !== null) joined.set(path, entry);
  for (const { path, entry } of own) joined.set(path, entry);
  return joined;
}

/** Fills the gaps in `tree`. A fill ends where the history itself, which is `carried`, has the file. */
export async function fillIn(
  store: ObjectStore,
  carried: Oid,
  tree: Oid,
  before: Fills,
): Promise<{ tree: Oid; fills: Fills }> {
  const edits: PathEdit[] = [];
  const ended: string[] = [];
  for (const [path, entry] of before) {
    if (!entry) continue;
    if ((await placeOf(store, carried, path)) === 'arrived') ended.push(path);
    else if ((await placeOf(store, tree, path)) === 'free') edits.push({ path, entry });
  }
  const fills = ended.length ? new Map([...before, ...ended.map((path) => [path, null] as const)]) : before;
  return { tree: await editTree(store, tree, edits), fills };
}

/** A file is never filled in over one that has the name of its folder. */
async function placeOf(store: ObjectStore, tree: Oid, path: string): Promise<'free' | 'arrived' | 'taken'> {
  const folders = path.split('/');
  const name = folders.pop() ?? '';
  let entries = await store.tree(tree);
  for (const folder of folders) {
    const entry = entries.get(folder);
    if (!entry || !isTree(entry)) return entry ? 'taken' : 'free';
    entries = await store.tree(entry.oid);
  }
  return entries.get(name) ? 'arrived' : 'free';
}
