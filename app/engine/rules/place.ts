import type { ObjectStore } from '../../git/objects/store';
import { editTree } from '../../git/objects/tree-edit';
import { entryAt, entryOrTop } from '../../git/objects/tree-walk';
import { type Entry, isFile, isTree, modes, type Oid, sameEntry } from '../../model/git/oid';
import { foldersAbove, isWithin, relocated } from '../../model/git/paths';
import { Refusal } from '../../model/refusals/refusal';
import type { Move, SuppliedFile } from '../../model/rules/kinds/kind';
import { show } from '../../model/text/show';
import { RuleFault } from './rule-fault';

/** A rule would put a file where something else is. */
class Collision extends RuleFault {
  constructor(
    private readonly rule: Move | SuppliedFile,
    private readonly path: string,
  ) {
    super(`Collision at ${path}`);
  }

  in(commit: string): Refusal {
    const { rule, path } = this;
    return 'from' in rule
      ? new Refusal(
          'move-collision',
          `${show(rule.from) || 'The project'} cannot move to ${show(rule.to) || 'the top folder'}: ${show(path)} already exists in ${commit}.`,
          'Choose another name, remove one of the two, or limit the move to other commits.',
        )
      : new Refusal(
          'inject-collision',
          `${show(rule.path)} cannot be added: ${show(path)} is in the way in ${commit}.`,
          'Choose another path, or remove what is in the way.',
        );
  }
}

/** Null where the tree has nothing to move. */
export async function move(store: ObjectStore, tree: Oid, rule: Move): Promise<Oid | null> {
  const { from, to } = rule;
  let moving = await entryOrTop(store, tree, from);
  if (!moving || from === to) return null;
  let rest = from ? await editTree(store, tree, [{ path: from, entry: null }]) : store.emptyTree;
  const submodules = !from && (await entryAt(store, tree, '.gitmodules'));
  if (submodules) {
    moving = { ...moving, oid: await editTree(store, tree, [{ path: '.gitmodules', entry: null }]) };
    rest = await editTree(store, rest, [{ path: '.gitmodules', entry: submodules }]);
  }
  // Into a folder of its own: what is there already stays, or a second run would nest it deeper.
  const arrived = isWithin(to, from) && (await entryAt(store, tree, to));
  if (arrived) {
    const oid = await editTree(store, moving.oid, [{ path: relocated(to, from, ''), entry: null }]);
    if (oid === store.emptyTree) return null;
    moving = { mode: modes.tree, oid };
    rest = await editTree(store, rest, [{ path: to, entry: arrived }]);
  }
  await requireFolders(store, rest, to, rule);
  if (!to && !isTree(moving)) throw new Collision(rule, from);
  const entry = await join(store, await entryOrTop(store, rest, to), moving, to, rule);
  return to ? editTree(store, rest, [{ path: to, entry }]) : entry.oid;
}

export async function inject(store: ObjectStore, tree: Oid, rule: SuppliedFile): Promise<Oid> {
  const present = await entryAt(store, tree, rule.path);
  if (present && !isFile(present)) throw new Collision(rule, rule.path);
  if (present && rule.where === 'missing') return tree;
  await requireFolders(store, tree, rule.path, rule);
  const mode = rule.executable ? modes.executable : (present?.mode ?? modes.file);
  return editTree(store, tree, [{ path: rule.path, entry: { mode, oid: rule.content } }]);
}

async function requireFolders(store: ObjectStore, tree: Oid, path: string, rule: Move | SuppliedFile): Promise<void> {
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
  rule: Move,
): Promise<Entry> {
  if (!present || sameEntry(present, arriving)) return arriving;
  if (!isTree(present) || !isTree(arriving)) throw new Collision(rule, path);
  const entries = new Map(await store.tree(present.oid));
  for (const [name, entry] of await store.tree(arriving.oid)) {
    entries.set(name, await join(store, entries.get(name), entry, relocated(name, '', path), rule));
  }
  return { mode: modes.tree, oid: store.writeTree(entries) };
}
