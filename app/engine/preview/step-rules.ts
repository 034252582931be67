import type { ObjectStore } from '../../git/objects/store';
import { editTree } from '../../git/objects/tree-edit';
import { entryAt } from '../../git/objects/tree-walk';
import type { Conflict } from '../../model/conflict/conflict';
import type { Answer } from '../../model/conflict/schema';
import type { PathEdit } from '../../model/git/changes';
import type { Oid } from '../../model/git/oid';
import { isWithin } from '../../model/git/paths';
import { imageOf, type Rewrite } from '../../model/git/rewrite';
import type { Patch, Plan, Step } from '../../model/plan/schema';
import type { Behaviour, Move } from '../../model/rules/kinds/kind';
import { alwaysRemoved, movedPath, movesOf, oldPathsOf } from '../../model/rules/paths';
import { RuleFault } from '../rules/rule-fault';
import type { TreeMaps } from '../rules/tree-maps';
import type { TreeRules } from '../rules/tree-rules';
import type { MergeContext } from './apply-answers';
import type { Beneath } from './point';
import { type BothWays, reconcile, type Reconciled } from './reconcile';
import type { GroupFiles } from './replay-group';
import { StepCoverage } from './step-coverage';

/** A commit's files as the steps make them where there are no rules. */
export interface PlainFiles {
  files: GroupFiles;
  /** The tree that it is built on. */
  start: Oid;
  isEmpty: boolean;
  /** Whether it changes a file, or is a merge. */
  saysSomething: boolean;
}

/**
 * Makes rules cover what steps do, with the result of applying the steps first and the rules after them.
 *
 * So the steps are first replayed without rules, where only files that will be removed are kept from conflicting, and
 * each tree is then mapped. From a step that conflicts there, or whose edits were made on moved files, they are
 * replayed on the cleaned history, with every patch, fill and answer put through the rules. Only the files that
 * need it keep that result.
 */
export class StepRules {
  readonly hasRanges: boolean;
  readonly all: readonly Behaviour[];
  private readonly coverage: StepCoverage;
  private readonly editedPaths: readonly string[];
  private readonly moves: readonly Move[];
  private readonly knownPaths: ReadonlySet<string>;

  constructor(maps: TreeMaps, joins: Rewrite, plan: Plan) {
    this.hasRanges = maps.rules.some(({ range }) => range);
    this.moves = movesOf(maps.rules);
    this.editedPaths = plan.steps.flatMap(({ patches = [] }) => patches.flatMap(pathsOf));
    this.knownPaths = new Set(this.moves.some(({ to }) => !to) ? [...maps.paths().keys(), ...this.editedPaths] : []);
    this.all = maps.rules;
    this.coverage = new StepCoverage(maps, (oid) => imageOf(joins, oid) ?? oid, plan);
  }

  over(group: readonly Step[]): TreeRules {
    return this.coverage.of(group);
  }

  at(commit: Oid): TreeRules {
    return this.coverage.at(commit);
  }

  /** Without rules, an edit of a moved file makes a second file, which would be in the way of the move. */
  async withoutMovedEdits(store: ObjectStore, tree: Oid, moves: readonly Move[]): Promise<Oid> {
    const doubles: PathEdit[] = [];
    for (const path of new Set(this.editedPaths)) {
      const others = oldPathsOf(path, moves).filter((old) => old !== path);
      const found = await Promise.all(others.map((old) => entryAt(store, tree, old)));
      if (found.some(Boolean)) doubles.push({ path, entry: null });
    }
    return editTree(store, tree, doubles);
  }

  /** Whether a commit can be had by mapping its plain files. */
  canMap(group: readonly Step[], { files }: PlainFiles, { points }: Beneath): boolean {
    if (files.undecided.size || !points.every(({ isMapped }) => isMapped)) return false;
    const { moves } = this.over(group);
    const paths = moves.length ? group.flatMap(({ patches = [] }) => patches.flatMap(pathsOf)) : [];
    return !paths.some((path) => this.namesMovedFile(path, moves));
  }

  async map(group: readonly Step[], { files }: PlainFiles): Promise<GroupFiles> {
    const rules = this.over(group);
    const steps: GroupFiles['steps'] = [];
    for (const { change, ...step } of files.steps)
      steps.push({ ...step, change: change && { from: await rules.map(change.from), to: await rules.map(change.to) } });
    const fills = rules.moves.length
      ? new Map([...files.fills].map(([path, entry]) => [placeOf(path, rules), entry]))
      : files.fills;
    return { ...files, tree: await rules.map(files.tree), carried: await rules.map(files.carried), fills, steps };
  }

  /** Gives the files that were replayed on the cleaned history their mapped versions, wherever those are right. */
  async reconcile(
    store: ObjectStore,
    replayed: Pick<BothWays, 'group' | 'sources' | 'beneath' | 'cleaned'>,
    plain: PlainFiles,
  ): Promise<Reconciled> {
    const rules = this.over(replayed.group);
    const single = (tree: Oid): Promise<Oid> => this.withoutMovedEdits(store, tree, this.moves);
    const files = { ...plain.files, tree: await single(plain.files.tree), carried: await single(plain.files.carried) };
    const detoured = this.editedPaths.flatMap((path) =>
      this.namesMovedFile(path, this.moves) ? [path, ...oldPathsOf(path, this.moves)] : [],
    );
    try {
      const mapped = { ...files, tree: await rules.map(files.tree), carried: await rules.map(files.carried) };
      return await reconcile(store, { ...replayed, rules, mapped, detoured });
    } catch (error) {
      // Stand-ins can be in the way of a rule, though nothing is on the cleaned history.
      if (error instanceof RuleFault) return { files: replayed.cleaned, differing: null };
      throw error;
    }
  }

  /** The files that rules give a commit which has none. */
  suppliedTo(store: ObjectStore, group: readonly Step[]): Promise<Oid> {
    return this.over(group).mapAgain(store.emptyTree);
  }

  /** For replaying a commit on the cleaned history. */
  contextFor(context: MergeContext, group: readonly Step[], { files }: PlainFiles): MergeContext {
    const rules = this.over(group);
    const answered = files.steps.flatMap(({ conflicts }) => conflicts.filter(({ answer }) => answer));
    const earlierAnswer = ({ path, kind }: Conflict): Answer | null => {
      const fitting = answered.filter((each) => each.kind === kind && placeOf(each.path, rules) === path);
      // Of two answers for one file, the first lacks what came between them.
      const answer = (fitting.length === 1 && fitting[0]?.answer) || null;
      return answer?.kind === 'files' ? { ...answer, files: placeAll(answer.files, rules) } : answer;
    };
    return { ...context, earlierAnswer, throughRules: (tree) => rules.mapAgain(tree) };
  }

  /** Any path could have come from a folder that moves to the top, so there it takes a file that really has. */
  private namesMovedFile(path: string, moves: readonly Move[]): boolean {
    if (!hasMoved(path, moves)) return false;
    return (
      moves.every(({ to }) => to) || oldPathsOf(path, moves).some((old) => old !== path && this.knownPaths.has(old))
    );
  }

  /** A step whose patches name files where the moves put them. */
  withPathsMoved(step: Step): Step {
    const rules = step.patches && this.over([step]);
    if (!step.patches || !rules?.moves.length) return step;
    const patches = step.patches.map((patch): Patch => {
      if (patch.kind === 'untrack') return { ...patch, paths: patch.paths.map((path) => placeOf(path, rules)) };
      return patch.kind === 'edit'
        ? { ...patch, files: placeAll(patch.files, rules) }
        : { ...patch, files: placeAll(patch.files, rules) };
    });
    return { ...step, patches };
  }
}

/** Whether a conflict is only about files that the rules remove from every commit. */
export function mootConflicts(rules: readonly Behaviour[]): (conflict: Conflict) => boolean {
  const isRemoved = alwaysRemoved(rules);
  return ({ files, setAside }) => !setAside.length && files.length > 0 && files.every(({ path }) => isRemoved(path));
}

const pathsOf = (patch: Patch): string[] =>
  patch.kind === 'untrack' ? patch.paths : patch.files.map(({ path }) => path);

/** An edit that was made while the rules were in the plan names a file by its new path. */
function hasMoved(path: string, moves: readonly Move[]): boolean {
  const isStillToMove = moves.some(({ from, to }) => from && !to && isWithin(path, from));
  return !isStillToMove && oldPathsOf(path, moves).some((old) => old !== path);
}

function placeOf(path: string, { moves }: TreeRules): string {
  return hasMoved(path, moves) ? path : movedPath(path, moves);
}

function placeAll<File extends { path: string }>(files: readonly File[], rules: TreeRules): File[] {
  return files.map((file) => ({ ...file, path: placeOf(file.path, rules) }));
}
