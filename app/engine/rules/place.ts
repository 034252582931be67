import type { ObjectStore } from '../../git/objects/store';
import { editTree } from '../../git/objects/tree-edit';
import { entryAt } from '../../git/objects/tree-walk';
import { isFile, isTree, modes, sameEntry, type Entry, type Oid } from '../../model/git/oid';
import { foldersAbove, isWithin } from '../../model/git/paths';
import type { RuleOf } from '../../model/rules/schema';

/** A rule would put a file where something else is. */
export class Collision extends Error {
  constructor(
    readonly rule: RuleOf<'move' | 'inject'>,
    readonly path: string,
  ) {
    super(`Collision at ${path}`);
  }
}

/** Null where the tree has nothing to move. */
export async function move(store: ObjectStore, tree: Oid, rule: RuleOf<'move'>): Promise<Oid | null> {
  const { from, to } = rule;
  let moving = await entryAt(store, tree, from);
  if (!moving || from === to) return null;
  const leaving = [{ path: from, entry: null }];
  let rest = await editTree(store, tree, leaving);
  // Into a folder of its own: what is there already stays, or a second run would nest it deeper.
  const arrived = isWithin(to, from) && (await entryAt(store, tree, to));
  if (arrived) {
    const oid = await editTree(store, moving.oid, [{ path: to.slice(from.length + 1), entry: null }]);
    if (oid === store.emptyTree) return null;
    moving = { mode: modes.tree, oid };
    rest = await editTree(store, rest, [{ path: to, entry: arrived }]);
  }
  await requireFolders(store, rest, to, rule);
  const entry = await join(store, await entryAt(store, rest, to), moving, to, rule);
  return editTree(store, rest, [{ path: to, entry }]);
}

export async function inject(store: ObjectStore, tree: Oid, rule: RuleOf<'inject'>): Promise<Oid> {
  const present = await entryAt(store, tree, rule.path);
  if (present && !isFile(present)) throw new Collision(rule, rule.path);
  if (present && rule.where === 'missing') return tree;
  await requireFolders(store, tree, rule.path, rule);
  const mode = rule.executable ? modes.executable : (present?.mode ?? modes.file);
  return editTree(store, tree, [{ path: rule.path, entry: { mode, oid: rule.content } }]);
}

async function requireFolders(store: ObjectStore, tree: Oid, path: string, rule: Collision['rule']): Promise<void> {
  for (const folder of foldersAbove(path).map((folder) => folder.slice(0, -1))) {
    const entry = await entryAt(store, tree, folder);
    if (entry && !isTree(entry)) throw new Collision(rule, folder);
  }
}

/** Folders join. Two files can share a place only if they are the same, since then nothing is lost. */
async function join(
  store: ObjectStore,
  present: Entry | null | undefined,
  arriving: Entry,
  path: string,
  rule: RuleOf<'move'>,
): Promise<Entry> {
  if (!present || sameEntry(present, arriving)) return arriving;
  if (!isTree(present) || !isTree(arriving)) throw new Collision(rule, path);
  const entries = new Map(await store.tree(present.oid));
  for (const [name, entry] of await store.tree(arriving.oid)) {
    entries.set(name, await join(store, entries.get(name), entry, `${path}/${name}`, rule));
  }
  return { mode: modes.tree, oid: store.writeTree(entries) };
}
