import type { ObjectStore } from '../../git/objects/store';
import { editTree } from '../../git/objects/tree-edit';
import { diffTrees } from '../../git/objects/tree-walk';
import { type Conflict, mergeableFile } from '../../model/conflict/conflict';
import type { Oid } from '../../model/git/oid';
import { foldersAbove, namePart } from '../../model/git/paths';
import type { Matcher } from '../../model/git/patterns';
import type { Step, StepId } from '../../model/plan/schema';
import { sure } from '../../model/refusals/refusal';
import { movedPath } from '../../model/rules/paths';
import type { TreeRules } from '../rules/tree-rules';
import type { Beneath } from './point';
import type { GroupFiles } from './replay-group';
import type { Source } from './sources';
import { judge } from './step-state';

// Replaying on the cleaned history is a detour for the few files whose edits or conflicts need it. Git can merge the
// other files differently there, or ask what was answered, so those get what the steps give them without rules.

/** One commit's files, worked out both ways. */
export interface BothWays {
  group: readonly Step[];
  sources: ReadonlyMap<StepId, Source>;
  beneath: Beneath;
  rules: TreeRules;
  cleaned: GroupFiles;
  /** As the steps make them without rules, and then put through the rules. */
  mapped: GroupFiles;
  /** The paths that only the cleaned history is known to have right. */
  detoured: readonly string[];
}

export interface Reconciled {
  files: GroupFiles;
  /** Where they differ from the mapped files. Null if those cannot be had. */
  differing: ReadonlySet<string> | null;
}

export async function reconcile(store: ObjectStore, both: BothWays): Promise<Reconciled> {
  const { rules, cleaned, mapped } = both;
  const isMapped = await mappedPaths(store, both);
  const withMapped = async (tree: Oid, from: Oid, to: Oid): Promise<Oid> => {
    const changes = (await diffTrees(store, from, to)).filter(({ path }) => isMapped(path));
    return editTree(
      store,
      tree,
      changes.map(({ path, to: entry }) => ({ path, entry })),
    );
  };
  const unruled = await withMapped(cleaned.unruled, cleaned.tree, mapped.tree);
  const tree = await rules.mapAgain(unruled);
  const carried = await rules.mapAgain(await withMapped(cleaned.carried, cleaned.carried, mapped.carried));
  const differing = [
    ...(await diffTrees(store, tree, mapped.tree)),
    ...(await diffTrees(store, carried, mapped.carried)),
  ];
  return {
    files: { ...cleaned, tree, carried, unruled, ...(await judgeAgain(store, both, isMapped, carried)) },
    differing: new Set(differing.map(({ path }) => path)),
  };
}

/** The paths that are safe to take from the mapped files: no work that only the cleaned history has can lie there. */
async function mappedPaths(store: ObjectStore, both: BothWays): Promise<Matcher> {
  const { beneath, rules, cleaned, mapped } = both;
  if (beneath.points.some(({ differing }) => !differing)) return () => false;
  const plain = mapped.steps.flatMap(({ conflicts }) => conflicts);
  const placed = (conflict: Conflict): string[] => pathsIn(conflict).map((path) => movedPath(path, rules.moves));
  const inherited = beneath.points.flatMap(({ differing }) => [...(differing ?? [])]);
  const detoured = new Set(
    [
      ...both.detoured,
      ...inherited,
      ...beneath.undecided,
      ...mapped.undecided,
      ...mapped.unanswered.flatMap(pathsIn),
    ].flatMap((path) => [path, movedPath(path, rules.moves)]),
  );
  // A conflict is settled as a whole.
  for (const paths of [...plain.map(placed), ...cleaned.steps.flatMap(({ conflicts }) => conflicts.map(pathsIn))])
    if (paths.some((path) => detoured.has(path))) for (const path of paths) detoured.add(path);

  const starts = await Promise.all(beneath.parents.map((oid) => store.treeOf(oid)));
  const changes = (await Promise.all(starts.map((start) => diffTrees(store, start, cleaned.tree)))).flat();
  const differences = await diffTrees(store, cleaned.tree, mapped.tree);
  // Other attributes convert any file differently.
  if (differences.some(({ path }) => detoured.has(path) && namePart(path) === '.gitattributes')) return () => false;

  const folders = new Set([...detoured].flatMap(foldersAbove));
  const isApart = (path: string): boolean =>
    !detoured.has(path) &&
    !folders.has(`${path}/`) &&
    !foldersAbove(path).some((folder) => detoured.has(folder.slice(0, -1)));
  // A file that goes may have been renamed to any new one, and a change that found no file may belong in any.
  const arrivals = new Set(changes.flatMap(({ path, from }) => (from ? [] : path)));
  const mayBeRenamed = changes.some(({ path, to }) => !to && detoured.has(path));
  const mayBeAnywhere = mapped.unanswered.some((conflict) => !mergeableFile(conflict));
  const answered = new Set(plain.flatMap((conflict) => (conflict.answer ? placed(conflict) : [])));
  return (path) => isApart(path) && !(mayBeRenamed && arrivals.has(path)) && (!mayBeAnywhere || answered.has(path));
}

/** Each step shows the conflicts of whichever way its files came by. */
async function judgeAgain(
  store: ObjectStore,
  { group, sources, beneath, rules, cleaned, mapped }: BothWays,
  isMapped: Matcher,
  carried: Oid,
): Promise<Pick<GroupFiles, 'steps' | 'undecided'>> {
  const steps: GroupFiles['steps'] = [];
  let { undecided } = beneath;
  let from = cleaned.steps[0]?.change?.from ?? beneath.carriedTree;
  for (const [n, step] of group.entries()) {
    const [own, plain] = [sure(cleaned.steps[n], 'outcome of a step'), sure(mapped.steps[n], 'outcome of a step')];
    const found = [
      ...own.conflicts.filter((conflict) => !pathsIn(conflict).every(isMapped)),
      ...plain.conflicts.filter((conflict) =>
        pathsIn(conflict).every((path) => isMapped(movedPath(path, rules.moves))),
      ),
    ];
    const judged = await judge(store, step, sources.get(step.id), found, undecided);
    const state = own.state === 'waiting' && judged.state !== 'conflict' && undecided.size ? 'waiting' : judged.state;
    const to = step === group.at(-1) ? carried : sure(cleaned.carriedAfter[n], 'tree of a step');
    steps.push({
      state,
      conflicts: judged.conflicts,
      change: state === 'clean' || state === 'resolved' ? { from, to } : null,
    });
    [from, undecided] = [to, judged.undecided];
  }
  return { steps, undecided };
}

const pathsIn = ({ path, files, movedFrom }: Conflict): string[] => [
  path,
  ...files.map((file) => file.path),
  ...(movedFrom ? [movedFrom] : []),
];
