import type { ObjectStore } from '../../git/objects/store';
import type { MergeInput } from '../../model/conflict/conflict';
import { type Entry, isTree, modes, type Oid, sameEntry } from '../../model/git/oid';

/** Combines trees where each path was changed by one side only. Anything else gives null, and is for Git to decide. */
export async function mergeInMemory(store: ObjectStore, input: MergeInput): Promise<Oid | null> {
  if (input.base === input.placed || input.placed === input.applied) return input.applied;
  if (input.base === input.applied) return input.placed;
  return combineTrees(store, input);
}

/** For a file that both sides changed. Null gives up. */
type BothChanged = (base: Entry, placed: Entry, applied: Entry) => Promise<Entry | null>;

export async function combineTrees(
  store: ObjectStore,
  input: MergeInput,
  bothChanged?: BothChanged,
): Promise<Oid | null> {
  const [base, placed, applied] = await Promise.all([
    store.tree(input.base),
    store.tree(input.placed),
    store.tree(input.applied),
  ]);
  const taken = new Map<string, Entry | undefined>();
  const shared: [name: string, MergeInput][] = [];
  for (const name of base.namesChanged(applied)) {
    const [b, p, a] = [base.get(name), placed.get(name), applied.get(name)];
    if (sameEntry(b, p)) taken.set(name, a);
    else if (bothChanged && b && p && a && !isTree(a)) {
      const entry = await bothChanged(b, p, a);
      if (!entry) return null;
      taken.set(name, entry);
    }
    // A folder that one side removed may have been renamed, and the same change on both sides may hide two renames.
    else if (!p || !a || !isTree(p) || !isTree(a) || (b && !isTree(b)) || p.oid === a.oid) return null;
    else shared.push([name, { base: b?.oid ?? store.emptyTree, placed: p.oid, applied: a.oid }]);
  }

  const folders = await Promise.all(
    shared.map(async ([name, inner]) => [name, await combineTrees(store, inner, bothChanged)] as const),
  );
  for (const [name, oid] of folders) {
    if (!oid) return null;
    taken.set(name, oid === store.emptyTree ? undefined : { mode: modes.tree, oid });
  }
  return store.writeTree(placed.with(taken));
}
