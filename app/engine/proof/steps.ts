import { inBatches } from '../../git/objects/batches';
import type { Commit } from '../../git/objects/commit';
import { readable } from '../../git/objects/commit-text';
import type { ObjectStore } from '../../git/objects/store';
import { groupBy } from '../../model/collections/groups';
import type { Oid } from '../../model/git/oid';
import { imageOf } from '../../model/git/rewrite';
import type { CallContext } from '../../model/host/call';
import { foldTargets, isMerge } from '../../model/plan/graph';
import { groupMessage } from '../../model/plan/message';
import { untrackedBy } from '../../model/plan/patches';
import type { Step, StepId, Target } from '../../model/plan/schema';
import { sure } from '../../model/refusals/refusal';
import { allBehaviours, rulesOf } from '../../model/rules/kinds';
import type { Fault } from '../../model/rules/kinds/kind';
import type { Claim, Derivation } from './claim';
import { finalCommit, isSamePerson, messageAfter, withoutIds } from './commit-text';
import { isPatternFile } from './pattern-files';
import { type Picked, pickFault } from './picks';
import { pathAfter } from './selected';
import type { TreeCheck } from './trees';

/** The commits that steps make, each held against the plan. */
export class StepsCheck {
  /** The steps of each commit that they make. */
  readonly groups = new Map<Oid, Step[]>();
  private readonly all: Step[][];
  private readonly points = new Map<StepId, Oid | null>();
  private readonly bare = new Set<StepId>();
  /** The tree that each step passes on, as it would be without rules, where that is known. */
  private readonly plainTrees = new Map<StepId, Oid | null>();

  constructor(
    private readonly store: ObjectStore,
    private readonly claim: Claim,
    private readonly graftedTrees: ReadonlyMap<Oid, Oid>,
    /** The branch's first commit, where joins or rules put something beneath any. */
    private readonly root: Oid | null,
  ) {
    const targets = foldTargets(claim.plan);
    this.all = [...groupBy(claim.steps, ({ id }) => targets.get(id) ?? id).values()];
    for (const group of this.all) {
      const first = sure(group[0], 'step');
      const commit = claim.results.get(first.id)?.commit;
      if (commit) this.groups.set(commit, group);
      const isNothing = first.action === 'drop' || claim.trees.get(first.id)?.before === store.emptyTree;
      if (isNothing && first.parents.every((parent) => this.isBare(parent)))
        for (const { id } of group) this.bare.add(id);
      for (const { id } of group) this.points.set(id, commit ?? this.parentsOf(first)[0] ?? null);
    }
  }

  pointOf(target: Target | undefined): Oid | null {
    if (target?.kind === 'step') return this.points.get(target.id) ?? null;
    const oid = target?.kind === 'base' ? this.claim.plan.scope.onto : target?.oid;
    return oid ? imageOf(this.claim.unedited, oid) : this.beneath(this.root);
  }

  private beneath(root: Oid | null): Oid | null {
    const past = root && this.claim.unedited.rootParents.get(root);
    return past ? imageOf(this.claim.unedited, past) : null;
  }

  private parentsOf({ parents, source }: Step): (Oid | null)[] {
    if (!parents.length) return [this.beneath(source)];
    const left = parents.filter((parent) => !this.isBare(parent));
    return (left.length ? left : parents).map((parent) => this.pointOf(parent));
  }

  /** Whether no commit is there but for one that rules put first, as where every step beneath is dropped. */
  private isBare(target: Target): boolean {
    const point = this.pointOf(target);
    const isStart =
      target.kind === 'step' ? this.bare.has(target.id) : target.kind === 'base' && !this.claim.plan.scope.onto;
    return !point || (isStart && this.claim.made.has(point));
  }

  async faults(trees: TreeCheck, call: CallContext): Promise<Fault[]> {
    const free = this.claim.plan.steps.flatMap(untrackedBy);
    const placed: (Oid | null)[] = [];
    for (const group of this.all) placed.push(await this.notePlainTree(group));
    const check = async (group: Step[], n: number): Promise<Fault[]> => {
      const first = sure(group[0], 'step');
      if (first.action === 'drop') return [];
      const commit = this.claim.results.get(first.id)?.commit;
      const fault =
        (commit && (await this.commitFault(commit, group, trees))) ||
        (await this.changeFault(group, placed[n] ?? null, free, trees));
      return fault ? [[first.source ?? commit ?? this.store.emptyTree, fault]] : [];
    };
    return (await inBatches(this.store, this.all, call, 'Checking every commit', check)).flat();
  }

  private async commitFault(oid: Oid, group: Step[], trees: TreeCheck): Promise<string | null> {
    const { store, claim } = this;
    const first = sure(group[0], 'step');
    const [commit, derivation] = [await store.commit(oid), claim.trees.get(first.id)];
    if (!derivation) return 'the files come from nowhere';
    if (derivation.before !== commit.tree) trees.compare({ ...derivation, commit: oid, after: commit.tree });
    if (derivation.active.length) await trees.expectDone(derivation.active, finalCommit(oid, commit), commit.tree);

    const wanted = new Set(this.parentsOf(first).flatMap((parent) => parent ?? []));
    if ([...new Set(commit.parents)].join() !== [...wanted].join()) return 'the parents differ';

    const sources = new Map<StepId, Commit>();
    for (const step of group) {
      const source = step.source ?? step.reverts;
      if (source) sources.set(step.id, await store.commit(source));
    }
    const { signOff, resetAuthorDate } = claim.plan.commitOptions ?? {};
    const ruled = (text: string): string => messageAfter(text, [...graftRules, ...claim.rules]);
    const typed = ({ message, joined, ...step }: Step): Step => ({
      ...step,
      ...(message !== undefined && { message: messageAfter(message, claim.rules) }),
      ...(joined && { joined: { ...joined, message: messageAfter(joined.message, claim.rules) } }),
    });
    const graftRules = allBehaviours(rulesOf(claim.plan.rules, 'graft'));
    const message = groupMessage(group.map(typed), (step) => {
      const source = sources.get(step.id);
      return source ? readable(source, ruled(source.message)) : '';
    });
    const written = readable(commit, commit.message);
    if (!signOff && written !== message && withoutIds(written) !== withoutIds(message)) return 'the message differs';
    const source = first.source && !first.author && !resetAuthorDate && !claim.grafted.length && sources.get(first.id);
    const isSame =
      !source || isSamePerson(readable(source, source.author), readable(commit, commit.author), claim.rules);
    return isSame ? null : 'the author differs';
  }

  /** Gives the tree that the group is built on. */
  private async notePlainTree(group: Step[]): Promise<Oid | null> {
    const first = sure(group[0], 'step');
    const [parent] = first.parents;
    const oid = parent?.kind === 'commit' ? parent.oid : parent && this.claim.plan.scope.onto;
    const isJoined = !oid && this.claim.plan.rules.some(({ kind }) => kind === 'splice' || kind === 'import');
    const outside = parent?.kind === 'step' || isJoined ? null : await this.store.treeOf(oid);
    const placed = parent?.kind === 'step' ? (this.plainTrees.get(parent.id) ?? null) : outside;
    const derivation = this.claim.trees.get(first.id);
    // Later commits do not build on what only this one holds, though rules can hide that it does.
    const isOwn = group.some(({ patches = [] }) => patches.some((patch) => 'later' in patch && patch.later === 'stay'));
    const own = derivation ? (derivation.isRuled || isOwn ? null : derivation.before) : placed;
    for (const { id } of group) this.plainTrees.set(id, own);
    return placed;
  }

  private async changeFault(
    group: Step[],
    plain: Oid | null,
    untracked: readonly string[],
    trees: TreeCheck,
  ): Promise<string | null> {
    const { plan, results, rules } = this.claim;
    const derivation = this.claim.trees.get(sure(group[0], 'step').id);
    const isOrdinary = (step: Step): boolean =>
      !isMerge(step) &&
      !results.get(step.id)?.hasOwnFiles &&
      (step.patches ?? []).every((patch) => patch.kind === 'edit' && patch.later === 'carry');
    const { strategy, flags = [] } = plan.mergeOptions;
    if (!derivation || !group.every(isOrdinary) || strategy || flags.some((flag) => flag.startsWith('subtree')))
      return null;
    const answered = group.flatMap(({ id }) => results.get(id)?.conflicts ?? []);
    if (answered.some(({ setAside }) => setAside.length)) return null;

    const named = [
      ...group.flatMap(({ patches = [] }) => patches.flatMap((patch) => (patch.kind === 'edit' ? patch.files : []))),
      ...answered.flatMap(({ files, answer }) => [...files, ...(answer?.kind === 'files' ? answer.files : [])]),
    ].map(({ path }) => path);
    const placed = derivation.isRuled ? await this.cleanedBeneath(group, named) : plain;
    if (!placed) return null;
    const moves = derivation.isRuled ? rules.flatMap(({ move }) => move ?? []) : [];
    const free = [...untracked, ...named].flatMap((path) => [path, pathAfter(path, moves)]);
    const picks = await this.picksOf(group, derivation, trees);
    return pickFault(this.store, picks, { placed, result: derivation.before }, free);
  }

  /** For a commit that is replayed on the cleaned history. Null where rules can change files that it does not name. */
  private async cleanedBeneath([step, ...folded]: Step[], named: readonly string[]): Promise<Oid | null> {
    const { rules, grafted } = this.claim;
    const parent = this.pointOf(step?.parents[0]);
    const isUneven = rules.some(({ range }) => range) || grafted.length > 0;
    // A first commit that rules make has only some of the files that they supply.
    const isFirst = !parent || this.claim.made.has(parent);
    return isFirst || folded.length || isUneven || named.some(isPatternFile) ? null : this.store.treeOf(parent);
  }

  private async picksOf(group: Step[], derivation: Derivation, trees: TreeCheck): Promise<Picked[]> {
    const { isRuled: isCleaned, supplied, active } = derivation;
    const { emptyTree } = this.store;
    const treeOf = async (oid: Oid | undefined): Promise<Oid> =>
      (oid && this.graftedTrees.get(oid)) ?? this.store.treeOf(oid);
    const picks: Picked[] = [];
    for (const { source, reverts, partial } of group) {
      const old = source ?? reverts;
      if (!old || partial || (isCleaned && this.claim.unedited.dropped.has(old))) continue;
      const oid = (isCleaned && this.claim.unedited.commits.get(old)) || old;
      const parent = (await this.store.commit(oid)).parents[0] ?? (isCleaned ? undefined : this.joinedBeneath(oid));
      const [beneath, applied] = [await treeOf(parent), await treeOf(oid)];
      const base = (beneath === emptyTree && supplied) || beneath;
      // That these files are the rules' own is checked like any other tree that rules make.
      if (base !== beneath) trees.compare({ commit: oid, before: emptyTree, after: base, applied: active, active });
      picks.push(reverts ? { base: applied, applied: base } : { base, applied });
    }
    return picks;
  }

  private joinedBeneath(root: Oid): Oid | undefined {
    const beneath = this.claim.unedited.rootParents.get(root);
    return beneath && !this.claim.made.has(beneath) ? beneath : undefined;
  }
}
