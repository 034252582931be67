import { existsSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import type { ObjectStore } from '../../git/objects/store';
import { entryAt } from '../../git/objects/tree-walk';
import type { Config } from '../../git/repository/config';
import { notesRefs, readNotes } from '../../git/repository/notes';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import { isFile, isOid, type Oid } from '../../model/git/oid';
import type { Refs } from '../../model/git/refs';
import { imageOf, type Rewrite } from '../../model/git/rewrite';
import type { Plan } from '../../model/plan/schema';
import { advice, type Warning } from '../../model/refusals/warning';
import { count, show } from '../../model/text/show';
import { toRaw } from '../../system/text/raw';

/** Whatever names a replaced commit by its id, and does not follow it. */
export async function namesLeftBehind(
  repository: Repository,
  snapshot: Snapshot,
  plan: Plan,
  rewrite: Rewrite,
  tip: Oid | null,
): Promise<Warning[]> {
  if (!rewrite.moves.length) return [];
  const isReplaced = (id: string): boolean => isOid(id) && !rewrite.added.has(id) && imageOf(rewrite, id) !== id;
  const found = await Promise.all([
    notes(repository.store, snapshot, plan.rules.length > 0, isReplaced),
    blameLists(repository.store, snapshot.config, tip, isReplaced),
    replacements(snapshot.refs, isReplaced),
    superproject(repository, isReplaced),
  ]);
  return found.flat();
}

type IsReplaced = (id: string) => boolean;

async function notes(
  store: ObjectStore,
  snapshot: Snapshot,
  isWhole: boolean,
  isReplaced: IsReplaced,
): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const { name, commit } of notesRefs(snapshot, isWhole).filter(({ follows }) => !follows)) {
    const staying = [...(await readNotes(store, commit)).keys()].filter(isReplaced).length;
    const message = `${count(staying, 'note')} in ${name} will stay on the old commits. To have notes follow, run: git config --add notes.rewriteRef ${name}`;
    if (staying) warnings.push(advice('notes-stay', message));
  }
  return warnings;
}

async function blameLists(
  store: ObjectStore,
  config: Config,
  tip: Oid | null,
  isReplaced: IsReplaced,
): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const path of new Set(['.git-blame-ignore-revs', ...config.all('blame.ignorerevsfile')])) {
    const entry = await entryAt(store, await store.treeOf(tip), path);
    const listed = entry && isFile(entry) ? toRaw(await store.blob(entry.oid)).match(/\b[\da-f]{40,64}\b/g) : null;
    const stale = listed?.filter(isReplaced).length;
    const message = `${show(path)} lists ${count(stale ?? 0, 'commit')} whose id changes, so blame will no longer look past them. Put the new ids in afterwards: the Timeline saves a list of old and new ones.`;
    if (stale) warnings.push(advice('blame-list-stale', message));
  }
  return warnings;
}

function replacements(refs: Refs, isReplaced: IsReplaced): Warning[] {
  const prefix = 'refs/replace/';
  const staying = [...refs.all.keys()].filter(
    (name) => name.startsWith(prefix) && isReplaced(name.slice(prefix.length)),
  );
  const message = `${count(staying.length, 'replacement')} made with "git replace" will stay with the old commits, so the new history shows without them.`;
  return staying.length ? [advice('replacements-stay', message)] : [];
}

async function superproject({ git, location: { workTree } }: Repository, isReplaced: IsReplaced): Promise<Warning[]> {
  // Git is asked only where it could say yes.
  const mayBeInside = (folder: string): boolean =>
    dirname(folder) !== folder && (existsSync(join(dirname(folder), '.gitmodules')) || mayBeInside(dirname(folder)));
  const product =
    workTree &&
    mayBeInside(workTree) &&
    (await git.text(['rev-parse', '--show-superproject-working-tree'], { expect: 'any' }));
  if (!workTree || !product) return [];
  const args = [
    '--literal-pathspecs',
    'log',
    '--all',
    '--raw',
    '--no-abbrev',
    '--format=',
    '--no-ext-diff',
    '--no-show-signature',
    '--ignore-submodules=none',
  ];
  const log = await git.text([...args, '--', relative(product, workTree)], { cwd: product, expect: 'any' });
  const pinned = new Set(log.match(/\b[\da-f]{40,64}\b/g)?.filter(isReplaced));
  const message = `This is a submodule of ${basename(product)}, whose commits point at ${count(pinned.size, 'commit')} that this replaces. Keep the old history, on the server too, or those versions of it can no longer be checked out.`;
  return pinned.size ? [{ code: 'superproject', message, harm: true }] : [];
}
