import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { editTree } from '../../../git/objects/tree-edit';
import { diffTrees, entryAt } from '../../../git/objects/tree-walk';
import type { Repository } from '../../../git/repository/repository';
import { onIndexCopy } from '../../../git/work-tree/index-copy';
import { asOid, sameEntry, type Oid } from '../../../model/git/oid';
import { absorbInto } from '../../../model/plan/patches';
import type { Plan, StepId } from '../../../model/plan/schema';
import type { Preview } from '../../../model/preview/types';
import { Refusal } from '../../../model/refusals/refusal';
import { listOf } from '../../../model/text/show';
import { Pieces, type Shares } from './pieces';
import { requireReceiver } from './rearrange';

/** Uncommitted work, as the change between two trees. */
export interface Uncommitted {
  from: Oid;
  to: Oid;
  /** Where anything is staged, only that counts. */
  staged: boolean;
}

/** The staged changes if there are any, else all changes to tracked files; less what `planned` has of the `absorbed` paths. */
export async function readUncommitted(
  repository: Repository,
  checkedOut: Oid | null,
  absorbed: string[] = [],
  planned = checkedOut,
): Promise<Uncommitted | null> {
  const { store, location } = repository;
  if (!location.workTree || !checkedOut || !existsSync(join(location.gitDir, 'index'))) return null;
  const git = (await store.git()).with(onIndexCopy(repository));
  const written = await git.run(['write-tree'], { expect: 'any' });
  // With unresolved files there is no tree to speak of.
  if (written.code) return null;

  const head = await store.treeOf(checkedOut);
  let to = asOid(written.stdout.toString().trim());
  const staged = to !== head;
  if (!staged && head !== store.emptyTree) {
    // Not `git add --update`, which looks inside submodules and so runs their filters, trusted or not.
    const changed = await git.run(['diff-files', '--name-only', '-z', '--ignore-submodules=dirty']);
    if (changed.stdout.length) {
      await git.run(['update-index', '--remove', '--replace', '-z', '--stdin'], { input: changed.stdout });
      to = asOid(await git.text(['write-tree']));
    }
  }
  const final = await store.treeOf(planned);
  const taken = await Promise.all(absorbed.map(async (path) => ({ path, entry: await entryAt(store, final, path) })));
  const from = await editTree(store, head, taken);
  return from === to ? null : { from, to, staged };
}

/** Whether the plan leaves this path as the uncommitted change found it. If not, the file on disk could not stay as it is. */
export async function isAsPlanned(
  { store }: Repository,
  { from }: Uncommitted,
  { tip }: Preview,
  path: string,
): Promise<boolean> {
  return sameEntry(await entryAt(store, from, path), await entryAt(store, await store.treeOf(tip), path));
}

/** Puts the uncommitted changes in part 1 into a step. */
export async function takeUncommitted(
  repository: Repository,
  plan: Plan,
  preview: Preview,
  work: Uncommitted,
  shares: Shares,
  target: StepId,
): Promise<Plan> {
  requireReceiver(plan, target);
  const chosen = await (await Pieces.of(repository, work, shares)).treeWith((part) => part === 1);
  const files = await diffTrees(repository.store, work.from, chosen);
  const clashing: string[] = [];
  for (const { path } of files) if (!(await isAsPlanned(repository, work, preview, path))) clashing.push(path);
  if (clashing.length) {
    throw new Refusal(
      'plan-changes-file',
      `The plan changes the final ${listOf(clashing)} already.`,
      'Apply the plan first, then add this change.',
    );
  }
  return absorbInto(plan, target, files);
}
