import type { Attributes } from '../../git/attributes/attributes';
import { inBatches } from '../../git/objects/batches';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import type { Rewrite } from '../../model/git/rewrite';
import type { CallContext } from '../../model/host/call';
import type { Problem } from '../../model/refusals/refusal';
import type { Behaviour, Fault, UpdatedFile } from '../../model/rules/kinds/kind';
import { shortId, show } from '../../model/text/show';
import { ExpectedBytes, type FilterResults, type Foreseen } from './bytes';
import type { Claim } from './claim';
import { finalCommit } from './commit-text';
import { checkGraft, joinFaults } from './joins';
import { refFaults } from './ref-ends';
import { ReferenceCheck } from './references';
import { StepsCheck } from './steps';
import { TreeCheck } from './trees';
import { Unedited } from './unedited';

const mostShown = 3;

/**
 * Checks the commits that Apply will write, after every stage. It takes the plan and its rules as data, and imports
 * nothing of the code that carries them out: patterns and attributes are put to Git, and the rest is written again.
 */
export class Prover {
  private readonly bytes: ExpectedBytes;
  private readonly unedited = new WeakMap<Rewrite, Unedited>();

  constructor(
    private readonly repository: Repository,
    attributes: Attributes,
    filters: FilterResults,
    foreseen: Foreseen,
    followed: ReadonlyMap<Oid, readonly UpdatedFile[]>,
  ) {
    this.bytes = new ExpectedBytes(
      repository.store,
      attributes,
      filters,
      foreseen,
      new ReferenceCheck(repository.store, followed),
    );
  }

  /** Gives nothing if only what the plan asks for differs, and every rule was carried out. */
  async check(claim: Claim, call: CallContext): Promise<Problem[]> {
    const { repository } = this;
    const { store } = repository;
    const trees = new TreeCheck(repository, this.bytes);
    const unedited = this.unedited.get(claim.unedited) ?? (await Unedited.read(repository, claim, call));
    this.unedited.set(claim.unedited, unedited);
    const steps = new StepsCheck(store, claim, await checkGraft(store, claim, trees), await this.rootOf(claim));

    // A step that changes nothing makes the commit that the rules alone make, which is then checked both ways.
    const open = [...new Set([...claim.commits, ...cleanedSources(claim)])].filter(
      (oid) => !unedited.proved.has(oid) && (unedited.has(oid) || !steps.groups.has(oid)),
    );
    const check = async (oid: Oid): Promise<Fault[]> => {
      const makers = claim.made.get(oid);
      if (makers) await this.checkMade(oid, makers, trees, { claim, steps, unedited });
      return makers || unedited.has(oid) ? unedited.check(oid, trees) : [[oid, 'the rules were not applied']];
    };
    if (!unedited.proved.size) unedited.checkVanished(trees);
    const faults = [
      ...(await joinFaults(store, claim)),
      ...(await inBatches(store, open, call, 'Checking every commit', check)).flat(),
      ...(await steps.faults(trees, call)),
      ...(await refFaults(store, claim, steps, trees)),
      ...(await trees.faults(claim.rules, call)),
    ];
    if (!faults.length) for (const oid of open) if (unedited.has(oid)) unedited.proved.add(oid);
    return proofProblems(faults);
  }

  private async rootOf({ plan, unedited }: Claim): Promise<Oid | null> {
    let root = unedited.rootParents.size ? plan.scope.tip : null;
    while (root && (unedited.commits.has(root) || unedited.dropped.has(root))) {
      const [parent] = (await this.repository.store.commit(root)).parents;
      if (!parent) return root;
      root = parent;
    }
    return null;
  }

  /** A change-over commit starts from its parent's files, and is covered by that commit's rules too. */
  private async checkMade(
    oid: Oid,
    applied: readonly Behaviour[],
    trees: TreeCheck,
    { claim, steps, unedited }: { claim: Claim; steps: StepsCheck; unedited: Unedited },
  ): Promise<void> {
    const { store } = this.repository;
    const commit = await store.commit(oid);
    const [parent] = commit.parents;
    const step = parent && steps.groups.get(parent)?.[0];
    const beneath = step ? (claim.trees.get(step.id)?.active ?? []) : parent ? unedited.rulesAt(parent) : [];
    const active = [...beneath, ...applied];
    trees.compare({ commit: oid, before: await store.treeOf(parent), after: commit.tree, applied, active });
    await trees.expectDone(active, finalCommit(oid, commit), commit.tree);
  }
}

/** What steps that are replayed on the cleaned history take their files from, though no ref may lead there any more. */
function cleanedSources({ steps, trees, unedited }: Claim): Oid[] {
  if (![...trees.values()].some(({ isRuled }) => isRuled)) return [];
  return steps.flatMap(({ source }) => (source && unedited.commits.get(source)) || []);
}

export function proofProblems(faults: readonly Fault[]): Problem[] {
  return faults.slice(0, mostShown).map(([commit, what]) => ({
    code: 'proof-failed',
    message: `The check before Apply found a result that the plan does not ask for: in commit ${shortId(commit)}, ${show(what)}.`,
    cure: 'Nothing was changed. This is a fault in Respin: please report it, with the saved plan.',
  }));
}
