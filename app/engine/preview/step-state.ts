import type { ObjectStore } from '../../git/objects/store';
import { diffTrees } from '../../git/objects/tree-walk';
import type { Step } from '../../model/plan/schema';
import type { StepConflict, StepState } from '../../model/preview/types';
import type { Source } from './sources';

export interface Judgement {
  state: StepState;
  conflicts: StepConflict[];
  /** The paths that wait on a conflict from this step on. */
  undecided: ReadonlySet<string>;
}

/** Tells a step's own conflicts from those that may vanish once an earlier one, in the paths `before`, is answered. */
export async function judge(
  store: ObjectStore,
  step: Step,
  source: Source | undefined,
  found: StepConflict[],
  before: ReadonlySet<string>,
): Promise<Judgement> {
  const changes = [
    ...(before.size && source && !step.partial ? await diffTrees(store, source.baseTree, source.commit.tree) : []),
    ...(step.patches ?? []).flatMap((patch) => (patch.kind === 'edit' ? patch.files : [])),
  ];
  const conflicts = found.filter(
    ({ path, files }) => !before.has(path) && !files.some((file) => before.has(file.path)),
  );
  const open = conflicts.filter(({ answer }) => !answer);
  const waits = conflicts.length < found.length || changes.some(({ path }) => before.has(path));

  const added = open.flatMap(({ path, files }) => [path, ...files.map((file) => file.path)]);
  // An undecided file that disappears may have been renamed to any of the new ones.
  if (changes.some(({ path, to }) => !to && before.has(path)))
    added.push(...changes.flatMap(({ path, from }) => (from ? [] : path)));
  return {
    state: open.length ? 'conflict' : waits ? 'waiting' : conflicts.length ? 'resolved' : 'clean',
    conflicts,
    undecided: added.length ? new Set([...before, ...added]) : before,
  };
}
