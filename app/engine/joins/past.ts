import type { Tip, WholeHistory } from '../../git/history/history';
import type { Commit } from '../../git/objects/commit';
import type { ObjectStore } from '../../git/objects/store';
import { editTree } from '../../git/objects/tree-edit';
import { entryAt, folderOf, listFiles } from '../../git/objects/tree-walk';
import { walk } from '../../git/repository/ancestry';
import type { Repository } from '../../git/repository/repository';
import { modes, type Oid } from '../../model/git/oid';
import { isBranch, isTag, namesClash } from '../../model/git/refs';
import { Refusal, sure } from '../../model/refusals/refusal';
import { advice, type Warning } from '../../model/refusals/warning';
import type { Relocation, RuleOf } from '../../model/rules/schema';
import { count, listOf, shortRef, show } from '../../model/text/show';
import { leftBehindWarnings } from './left-behind';
import { unpack } from './packs';

/** What goes beneath a history's first commit. */
export interface Past {
  tip: Oid;
  /** The commits that the join itself makes. */
  added: Oid[];
  tags: Tip[];
  title: string;
  warnings: Warning[];
}

/** Where a commit's first parents end. */
export function rootOf(commits: ReadonlyMap<Oid, { parents: Oid[] }>, tip: Oid): Oid {
  let root = tip;
  for (let next: Oid | undefined = tip; next && commits.has(next); next = commits.get(next)?.parents[0]) root = next;
  return root;
}

export function sharedCommits(name: string): Refusal {
  return new Refusal(
    'shared-history',
    `${name} and this repository already share commits, so they are one history. Nothing was changed.`,
    'To bring its other commits here, fetch them and merge.',
  );
}

/** A tree with one folder's contents in another place. What moves replaces what is in its way. */
export async function relocate(store: ObjectStore, tree: Oid, { from, to }: Relocation): Promise<Oid> {
  const moving = from ? folderOf(store, await entryAt(store, tree, from)) : tree;
  if (moving === store.emptyTree) return tree;
  const rest = from ? await editTree(store, tree, [{ path: from, entry: null }]) : store.emptyTree;
  if (to && !(await entryAt(store, rest, to)))
    return editTree(store, rest, [{ path: to, entry: { mode: modes.tree, oid: moving } }]);
  const files = Array.from(await listFiles(store, moving), ([path, entry]) => ({
    path: to ? `${to}/${path}` : path,
    entry,
  }));
  return editTree(store, rest, files);
}

export const describeFolder = (folder: string): string => (folder ? `${show(folder)}/` : 'the top folder');

export async function splicedPast(
  repository: Repository,
  { history, refs }: WholeHistory,
  rule: RuleOf<'splice'>,
  root: Commit,
): Promise<Past> {
  const { store } = repository;
  const { older, at, move } = rule;
  await unpack(store, older.pack);
  const joined = await walk(repository, [at]);
  if (joined.some(({ oid }) => history.commits.has(oid))) throw sharedCommits(older.name);

  let tip = at;
  const moved = move && (await relocate(store, await store.treeOf(at), move));
  if (move && moved && moved !== (await store.treeOf(at))) {
    const message = `Move the project from ${describeFolder(move.from)} to ${describeFolder(move.to)}\n`;
    const headers = root.headers.filter(([name]) => name === 'encoding');
    tip = store.writeCommit({ ...root, tree: moved, parents: [at], headers, message });
  }

  const taken = [...refs.all.keys()];
  const own = older.refs.filter(({ name }) => isTag(name));
  const warnings: Warning[] = [];
  const tags = own.map((tag) => {
    let { name } = tag;
    const isTaken = (): boolean => taken.some((other) => namesClash(name, other));
    for (let n = 1; isTaken() || (name !== tag.name && own.some((other) => namesClash(name, other.name))); n++) {
      name = tag.name.replace('refs/tags/', `refs/tags/older${n > 1 ? `-${n}` : ''}/`);
    }
    taken.push(name);
    const message = `The tag name ${shortRef(tag.name)} is taken here, so the older tag arrives as ${shortRef(name)}.`;
    if (name !== tag.name) warnings.push(advice('tag-clash', message));
    return { ...tag, name };
  });

  const branches = older.refs.filter(({ name }) => isBranch(name));
  const left = await walk(
    repository,
    branches.map(({ commit }) => commit),
    [at, ...tags.map(({ commit }) => commit)],
  );
  const names = branches
    .filter(({ commit }) => left.some(({ oid }) => oid === commit))
    .map(({ name }) => shortRef(name));
  const message = `The join leaves out ${count(left.length, 'commit')} of ${listOf(names)} in ${older.name}, which keeps them.`;
  if (left.length) warnings.push(advice('not-spliced', message));
  warnings.push(...leftBehindWarnings(older));
  return {
    tip,
    added: tip === at ? [] : [tip],
    tags,
    title: `Splice ${count(joined.length, 'commit')} from ${older.name}`,
    warnings,
  };
}

export async function importedPast(store: ObjectStore, { author, copies }: RuleOf<'import'>): Promise<Past> {
  const added: Oid[] = [];
  for (const { name, tree, pack, time } of copies) {
    await unpack(store, pack);
    const line = `${author.name} <${author.email}> ${time}`;
    const parents = added.slice(-1);
    added.push(store.writeCommit({ tree, parents, author: line, committer: line, headers: [], message: `${name}\n` }));
  }
  const title = `Import ${count(copies.length, 'folder copy', 'folder copies')}`;
  return { tip: sure(added.at(-1), 'imported commit'), added, tags: [], title, warnings: [] };
}
