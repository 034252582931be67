import type { ObjectStore } from '../../git/objects/store';
import { editTree } from '../../git/objects/tree-edit';
import { listFiles } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import { signsTags } from '../../git/signing/settings';
import { readExclude } from '../../git/work-tree/exclude';
import type { Oid } from '../../model/git/oid';
import { foldersAbove } from '../../model/git/paths';
import type { Plan } from '../../model/plan/schema';
import { sure } from '../../model/refusals/refusal';
import { advice, type Warning } from '../../model/refusals/warning';
import { allBehaviours } from '../../model/rules/kinds';
import type { Move } from '../../model/rules/kinds/kind';
import { movedPath, movesOf } from '../../model/rules/paths';
import { listOf, shortRef, show, subjectOf } from '../../model/text/show';
import type { Effect } from '../journal/schema';
import { retag, signaturesLost } from '../rules/tags';
import type { Evaluation } from './evaluation';
import type { RuledHistory } from './ground';
import type { Question } from './run-steps';
import type { TagMoves } from './tags';

// What catching up with a server moves besides branches: tags and stashes.

export async function placeTags({ context, snapshot }: Question, evaluation: Evaluation): Promise<TagMoves> {
  const { store } = context.merger.repository;
  const result: TagMoves = { offered: [], moves: [], commits: new Map(), warnings: [] };
  const unsigned: string[] = [];
  const same = (text: string): string => text;
  for (const { name, from, object, to } of context.plan.catchUp?.tags ?? []) {
    const { commit } = evaluation.pointOf(to);
    if (!commit) continue;
    const isAnnotated = (await store.info(object))?.type === 'tag';
    const tag = isAnnotated ? await retag(store, object, { commit, message: same, tagger: same }) : null;
    if (tag?.unsigned && !signsTags(snapshot.config)) unsigned.push(shortRef(name));
    result.moves.push({ name, from, to: tag?.oid ?? commit });
    result.commits.set(name, commit);
  }
  return { ...result, warnings: signaturesLost(unsigned) };
}

export interface StashMoves {
  moves: { from: Oid; to: Oid }[];
  warnings: Warning[];
}

/** A stash has no editor for conflicts. One that would have any stays as it is, and Git merges it when it is applied. */
export async function moveStashes(
  { context, call }: Question,
  { graft }: RuledHistory,
  evaluation: Evaluation,
): Promise<StashMoves> {
  const { merger, plan } = context;
  const { store } = merger.repository;
  const result: StashMoves = { moves: [], warnings: [] };
  if (!graft || !plan.catchUp?.stashes.length) return result;
  const cleaned = (oid: Oid): Oid => sure(graft.cleaned.get(oid), 'cleaned tree');
  for (const { oid, to } of plan.catchUp.stashes) {
    const stash = await store.commit(oid);
    const [base, index, ...others] = stash.parents;
    const { commit } = evaluation.pointOf(to);
    if (!base || !index || !commit) continue;
    const sides = { base: cleaned(base), placed: await store.treeOf(commit) };
    const staged = await merger.merge({ ...sides, applied: cleaned(index) }, call.signal);
    const files = await merger.merge({ ...sides, applied: cleaned(oid) }, call.signal);
    const paths = [...new Set([...staged.conflicts, ...files.conflicts].map(({ path }) => path))];
    if (paths.length) {
      const message = `The stash "${show(subjectOf(stash.message))}" stays on the old history, since it conflicts in ${listOf(paths)}. "git stash pop" can still merge it.`;
      result.warnings.push(advice('stays-behind', message));
      continue;
    }
    const moved = store.writeCommit({ ...(await store.commit(index)), tree: staged.tree, parents: [commit] });
    const untracked = await Promise.all(
      others.map((each) => withFilesMoved(store, each, movesOf(allBehaviours(plan.rules)))),
    );
    result.moves.push({
      from: oid,
      to: store.writeCommit({ ...stash, tree: files.tree, parents: [commit, moved, ...untracked] }),
    });
  }
  return result;
}

/** A stash's untracked files go with their folders, as those on disk do. One whose new place is taken stays. */
async function withFilesMoved(store: ObjectStore, oid: Oid, moves: readonly Move[]): Promise<Oid> {
  const commit = await store.commit(oid);
  const files = await listFiles(store, commit.tree);
  const taken = new Set(
    [...files.keys()].flatMap((path) => [path, ...foldersAbove(path).map((folder) => folder.slice(0, -1))]),
  );
  let { tree } = commit;
  for (const [path, entry] of files) {
    const to = movedPath(path, moves);
    if (taken.has(to) || foldersAbove(to).some((folder) => files.has(folder.slice(0, -1)))) continue;
    taken.add(to);
    tree = await editTree(store, tree, [
      { path, entry: null },
      { path: to, entry },
    ]);
  }
  return tree === commit.tree ? oid : store.writeCommit({ ...commit, tree });
}

export function effectsBesideRefs(repository: Repository, { catchUp }: Plan, { moves }: StashMoves): Effect[] {
  const effects = moves.map((move): Effect => ({ kind: 'stash', ...move }));
  if (!catchUp?.ignored.length) return effects;
  const present = new Set(readExclude(repository.location.commonDir).split(/\r?\n/));
  const lines = catchUp.ignored.filter((line) => !present.has(line));
  const text = ['# Removed from the history on the server', ...lines, ''].join('\n');
  return lines.length ? [...effects, { kind: 'exclude', from: null, to: text }] : effects;
}
