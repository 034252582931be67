import { changedFiles } from '../../../git/history/changed-files';
import { diffTrees } from '../../../git/objects/tree-walk';
import type { Repository } from '../../../git/repository/repository';
import type { PathEdit } from '../../../model/git/changes';
import type { Oid } from '../../../model/git/oid';
import type { StepId } from '../../../model/plan/schema';
import type { StepResult } from '../../../model/preview/types';
import { plainName } from '../../cleanup/versioned-names';

export interface Arrival extends PathEdit {
  /** The step that brings it. */
  step: StepId;
  subject: string;
  /** The file that it takes over from, by a rename or as the next version. Such a file was not missing before. */
  replaces: string | null;
}

/** For each file that these steps add, the first version of it. */
export async function findArrivals(
  repository: Repository,
  steps: StepResult[],
  signal?: AbortSignal,
): Promise<Arrival[]> {
  const arrivals = new Map<string, Arrival>();
  for (const { id, change, subject, hasOwnFiles, commit } of steps) {
    if (!change) continue;
    const changes = await diffTrees(repository.store, change.from, change.to);
    const added = changes.filter(({ path, from }) => !from && !arrivals.has(path));
    // After a commit from a folder, what goes is not in the step's own change.
    const parent = hasOwnFiles && commit ? (await repository.store.commit(commit)).parents[0] : undefined;
    const shown = parent
      ? await diffTrees(repository.store, await repository.store.treeOf(parent), await repository.store.treeOf(commit))
      : changes;
    const gone = shown.flatMap(({ path, to }) => (to ? [] : path));
    const renames =
      added.length && gone.length ? await renamedFrom(repository, change, signal) : new Map<string, string>();
    for (const { path, to } of added) {
      const older = gone.find((other) => other !== path && plainName(other) === plainName(path));
      arrivals.set(path, { path, entry: to, step: id, subject, replaces: renames.get(path) ?? older ?? null });
    }
  }
  return [...arrivals.values()];
}

async function renamedFrom(
  repository: Repository,
  { from, to }: { from: Oid; to: Oid },
  signal?: AbortSignal,
): Promise<Map<string, string>> {
  const files = await changedFiles(repository, from, to, signal);
  return new Map(files.flatMap(({ status, path, oldPath }) => (status === 'renamed' ? [[path, oldPath]] : [])));
}
