import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { completeAbsorbed, withAbsorbed } from '../../../engine/apply/carry';
import { editTree } from '../../../git/objects/tree-edit';
import { diffTrees, entryAt } from '../../../git/objects/tree-walk';
import type { Repository } from '../../../git/repository/repository';
import { onIndexCopy } from '../../../git/work-tree/index-copy';
import { addTo } from '../../../model/collections/groups';
import type { FileChange, PathEdit } from '../../../model/git/changes';
import { asOid, type Oid } from '../../../model/git/oid';
import { absorbInto } from '../../../model/plan/patches';
import type { Plan, StepId } from '../../../model/plan/schema';
import { Pieces, type Shares } from './pieces';
import { requireReceiver } from './rearrange';

/** Uncommitted work, as the change between two trees. */
export interface Uncommitted {
  from: Oid;
  to: Oid;
  /** Whether this is only what is staged. */
  staged: boolean;
}

export interface UncommittedQuery {
  /** Every change to tracked files. Without this, only the staged ones count where there are any. */
  all?: boolean | undefined;
  /** What a plan has taken in already. */
  taken?: readonly FileChange[] | undefined;
  /** Further paths that count as taken in, as far as the commit `planned` has their changes. */
  absorbed?: readonly string[];
  planned?: Oid | null;
}

export async function readUncommitted(
  repository: Repository,
  checkedOut: Oid | null,
  { all = false, taken = [], absorbed = [], planned = checkedOut }: UncommittedQuery = {},
): Promise<Uncommitted | null> {
  const { store, location } = repository;
  if (!location.workTree || !checkedOut || !existsSync(join(location.gitDir, 'index'))) return null;
  const git = (await store.git()).with(onIndexCopy(repository));
  const written = await git.run(['write-tree'], { expect: 'any' });
  // With unresolved files there is no tree to speak of.
  if (written.code) return null;

  const head = await store.treeOf(checkedOut);
  let to = asOid(written.stdout.toString().trim());
  const staged = to !== head && !all;
  if (!staged && to !== store.emptyTree) {
    // Not `git add --update`, which looks inside submodules and so runs their filters, trusted or not.
    const changed = await git.run(['diff-files', '--name-only', '-z', '--ignore-submodules=dirty']);
    if (changed.stdout.length) {
      await git.run(['update-index', '--remove', '--replace', '-z', '--stdin'], { input: changed.stdout });
      to = asOid(await git.text(['write-tree']));
    }
  }
  const final = await store.treeOf(planned);
  const byPath = new Map<string, FileChange[]>();
  for (const change of taken) addTo(byPath, change.path, change);
  const edits: PathEdit[] = [];
  for (const path of absorbed) if (!byPath.has(path)) edits.push({ path, entry: await entryAt(store, final, path) });
  const completed: PathEdit[] = [];
  for (const [path, changes] of byPath) {
    const committed = await entryAt(store, head, path);
    const entry = await withAbsorbed(repository, committed, changes);
    const versions = { committed, absorbed: entry, local: await entryAt(store, to, path) };
    edits.push({ path, entry });
    completed.push({ path, entry: await completeAbsorbed(repository, path, versions, staged) });
  }
  const work = { from: await editTree(store, head, edits), to: await editTree(store, to, completed), staged };
  return work.from === work.to ? null : work;
}

/** Puts the uncommitted changes in part 1 into a step. */
export async function takeUncommitted(
  repository: Repository,
  plan: Plan,
  work: Uncommitted,
  shares: Shares,
  target: StepId,
): Promise<Plan> {
  requireReceiver(plan, target);
  const chosen = await (await Pieces.of(repository, work, shares)).treeWith((part) => part === 1);
  return absorbInto(plan, target, await diffTrees(repository.store, work.from, chosen));
}
