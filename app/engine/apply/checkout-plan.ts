import { diffTrees, entryAt } from '../../git/objects/tree-walk';
import type { Config } from '../../git/repository/config';
import type { Repository } from '../../git/repository/repository';
import { Disk } from '../../git/work-tree/disk';
import { indexFileOf, readOwnIndex, rereadIndex } from '../../git/work-tree/index-file';
import { requireInsideCheckout, requireRoomFor } from '../../git/work-tree/names';
import { outsideSparseCheckout } from '../../git/work-tree/sparse';
import type { FileChange } from '../../model/git/changes';
import { isFile, type Oid, sameEntry } from '../../model/git/oid';
import { foldersAbove } from '../../model/git/paths';
import { limits, megabytes } from '../../model/refusals/limits';
import { Refusal } from '../../model/refusals/refusal';
import type { Move } from '../../model/rules/kinds/kind';
import { listOf } from '../../model/text/show';
import { indexChangesOf, invertMoves } from '../journal/schema';
import type { CheckoutPlan, CheckoutRequest } from './checkout-types';
import { FilePlanner } from './file-planner';
import { LocalReferences } from './local-references';
import { movesSeenIn, planMovedFiles } from './moved-files';
import { stagedWithLf } from './staged-endings';

/** Decides everything and changes nothing. Refuses, naming the files, if local work would be lost. */
export async function planCheckout(
  repository: Repository,
  config: Config,
  workTree: string,
  request: CheckoutRequest,
): Promise<CheckoutPlan> {
  const changes = await diffTrees(repository.store, request.from, request.to);
  if (!changes.length) return { files: [], renames: [], disk: [], flags: [], moves: [], localBlobs: [], kept: [] };
  requireInsideCheckout(changes.map(({ path }) => path));
  const [index, disk, ignoresCase] = [
    await readOwnIndex(repository),
    new Disk(workTree),
    config.flag('core.ignorecase'),
  ];
  const seen = movesFor(request, changes);
  // Such a disk has the files under the new name already.
  const moves = seen.filter(({ from, to }) => !ignoresCase || from.toLowerCase() !== to.toLowerCase());
  const moved = await planMovedFiles(repository, disk, { moves, tree: request.from, changes, index });
  const references = request.verb === 'undo' ? null : await LocalReferences.of(repository, seen, index);
  const following = [...((await references?.editedFiles(request.from, disk)) ?? []), ...recordedInPlace(request)];
  const planner = new FilePlanner(repository, disk, index, moved, request, references);
  await planner.planFiles([...changes, ...(await asUnchanged(repository, request.from, following, changes))]);
  if (request.verb !== 'undo' && request.plan?.storesLf)
    planner.restage(await stagedWithLf(repository, config, request.to, planner.plannedIndex()));

  const inIndex = indexChangesOf(planner.plan.files);
  const added = inIndex.flatMap(({ path, from, to }) => (!from && to ? path : []));
  const removed = new Set(inIndex.flatMap(({ path, to }) => (to ? [] : path)));
  const staying = [...index.keys()].filter((path) => !removed.has(path));
  requireRoomFor(added, staying, ignoresCase);
  await planner.planNewFiles(
    config.flag('core.sparsecheckout') ? await outsideSparseCheckout(repository, added) : new Set(),
  );
  const atRisk = new Set([...moved.inTheWay, ...planner.atRisk, ...stagedInTheWay(new Set(added), staying)]);
  if (atRisk.size) {
    const large = await tooLargeToMerge(
      repository,
      disk,
      changes.filter(({ path }) => atRisk.has(path)),
    );
    throw new Refusal(
      'local-work',
      `This would overwrite work that is in no commit: ${listOf([...atRisk], 20)}.${large} Nothing was changed.`,
      'Commit those files, or move them out of the way, then try again.',
    );
  }
  return { ...planner.plan, ...(references && { unfollowed: references.untrackedFiles(disk) }) };
}

/** Among them are those in which only uncommitted references followed a move. */
function recordedInPlace({ recorded, plan }: CheckoutRequest): string[] {
  if (!plan?.moves.some(({ updateReferences }) => updateReferences)) return [];
  return (
    recorded?.files.flatMap(({ path, source, left, from, to }) => (!source && !left && from && to ? path : [])) ?? []
  );
}

/** Changes that change nothing, for those of the paths that have no real one. */
function asUnchanged(
  { store }: Repository,
  tree: Oid,
  paths: readonly string[],
  changes: readonly FileChange[],
): Promise<FileChange[]> {
  const changed = new Set(changes.map(({ path }) => path));
  return Promise.all(
    [...new Set(paths)]
      .filter((path) => !changed.has(path))
      .map(async (path) => {
        const entry = await entryAt(store, tree, path);
        return { path, from: entry, to: entry };
      }),
  );
}

/** A sentence to add, where size is why an edit cannot be carried along. */
async function tooLargeToMerge({ store }: Repository, disk: Disk, changes: readonly FileChange[]): Promise<string> {
  const large: string[] = [];
  for (const { path, from, to } of changes) {
    if (!from || !to || !isFile(from) || !isFile(to)) continue;
    const sizes = [disk.stat(path)?.size, (await store.info(from.oid))?.size, (await store.info(to.oid))?.size];
    if (sizes.some((size) => Number(size) > limits.carriedBytes)) large.push(path);
  }
  return large.length
    ? ` Respin carries edits along only in files of up to ${megabytes(limits.carriedBytes)}, and ${listOf(large)} ${large.length > 1 ? 'are' : 'is'} larger.`
    : '';
}

function movesFor({ verb, recorded, plan }: CheckoutRequest, changes: readonly FileChange[]): Move[] {
  if (verb !== 'undo') return movesSeenIn(changes, plan?.moves ?? []);
  return recorded ? (recorded.moves ?? []) : movesSeenIn(changes, invertMoves(plan?.moves ?? []));
}

/** The index cannot hold a file and a folder of one name, and Git would drop the staged one without a word. */
function stagedInTheWay(added: ReadonlySet<string>, staying: readonly string[]): string[] {
  if (!added.size) return [];
  const addedFolders = new Set([...added].flatMap((path) => foldersAbove(path)));
  return staying.filter(
    (path) => addedFolders.has(`${path}/`) || foldersAbove(path).some((folder) => added.has(folder.slice(0, -1))),
  );
}

/** Refuses if a file or an index entry that the plan is about to replace has changed since it was made. */
export async function requireUnchanged(repository: Repository, workTree: string, plan: CheckoutPlan): Promise<void> {
  const [index, disk] = [await rereadIndex(repository, repository.git, indexFileOf(repository)), new Disk(workTree)];
  const presentPath = new Map(plan.renames.map(({ from, to }) => [to, from]));
  const vacated = new Set(presentPath.values());
  const stampOf = (path: string): string | null =>
    vacated.has(path) && !presentPath.has(path) ? null : disk.stamp(presentPath.get(path) ?? path);
  const changed = new Set([
    ...indexChangesOf(plan.files).flatMap(({ path, from }) => (sameEntry(index.get(path), from) ? [] : path)),
    ...plan.disk.flatMap(({ path, stamp }) => (stampOf(path) === stamp ? [] : path)),
  ]);
  if (!changed.size) return;
  const message = `${listOf([...changed], 20)} changed just as Respin was about to write there. Nothing was changed.`;
  throw new Refusal('local-work', message, 'Wait for any build or save to finish, then try again.');
}
