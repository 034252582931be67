import { shallowBoundary } from '../../git/repository/ancestry';
import type { Config } from '../../git/repository/config';
import { knownWalk } from '../../git/repository/known-walks';
import type { Repository } from '../../git/repository/repository';
import type { GraphNode } from '../../model/git/graph';
import { gitTime } from '../../model/git/identity';
import type { Oid } from '../../model/git/oid';
import { type Refs, trunkAmong, valueOf } from '../../model/git/refs';
import { base, inOrder, onCommit, onStep, stepId } from '../../model/plan/graph';
import { type Plan, planVersion, type Step, type Target } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { shortRef } from '../../model/text/show';

const recentCommits = 50;

/** A plan with no steps: the start for rules, and for anything else that is not about one range of commits. */
export function emptyPlan(branch: string, tip: Oid | null): Plan {
  return {
    format: 'respin-plan',
    version: planVersion,
    time: gitTime(new Date()),
    scope: { branch, tip, start: tip, base: tip, onto: tip, follow: [], stay: [], keepOld: false },
    rules: [],
    steps: [],
    head: base,
    placements: [],
    absorbed: [],
    resolutions: [],
    mergeOptions: {},
  };
}

/** The commits that `tip` reaches and `start` does not, children first. */
export function rangeOf(repository: Repository, tip: Oid, start: Oid | null): Promise<GraphNode[]> {
  return knownWalk(repository, [tip], [...(start ? [start] : []), ...shallowBoundary(repository)]);
}

/** The plan that leaves a range as it is. Its base is where the first parents leave the range, unless one is given. */
export function planOfRange(branch: string, tip: Oid, start: Oid | null, range: GraphNode[], givenBase?: Oid): Plan {
  const nodes = new Map(range.map((node) => [node.oid, node]));
  let bottom: Oid | undefined = tip;
  let oldest: Oid | undefined;
  while (bottom && nodes.has(bottom)) [oldest, bottom] = [bottom, nodes.get(bottom)?.parents[0]];
  const baseCommit = givenBase ?? bottom ?? null;

  const target = (oid: Oid): Target =>
    nodes.has(oid) ? onStep(stepId(oid)) : oid === baseCommit ? base : onCommit(oid);
  const steps = range.map(({ oid, parents }): Step => {
    const isFirstCommit = oid === oldest && !baseCommit;
    return { id: stepId(oid), action: 'pick', source: oid, parents: isFirstCommit ? [base] : parents.map(target) };
  });
  const head = target(tip);
  const empty = emptyPlan(branch, tip);
  const scope = { ...empty.scope, start, base: baseCommit, onto: baseCommit };
  return { ...empty, scope, head, steps: inOrder(steps, head) };
}

export async function createPlan(repository: Repository, branch: string, tip: Oid, start: Oid | null): Promise<Plan> {
  return planOfRange(branch, tip, start, await rangeOf(repository, tip, start));
}

/** The `-X` options that Git's settings turn on. A plan holds them itself, where they can be seen and turned off. */
export function configuredMergeFlags(config: Config): string[] {
  return config.flag('merge.renormalize') ? ['renormalize'] : [];
}

/** The branch's own commits: back to where it left its upstream or the main branch, or else its most recent ones. */
export async function defaultPlan(repository: Repository, refs: Refs, branch: string): Promise<Plan> {
  const tip = valueOf(refs, branch);
  if (!tip) return emptyPlan(branch, null);
  for (const name of new Set([refs.all.get(branch)?.upstream, mainBranch(refs)])) {
    const other = name && name !== branch ? refs.all.get(name)?.commit : null;
    const range = other ? await rangeOf(repository, tip, other) : [];
    // Two histories with nothing in common, as after a clean-up, have no place where one left the other.
    const plan = other && range.length ? planOfRange(branch, tip, other, range) : null;
    if (plan?.scope.base) return plan;
  }
  const recent = await knownWalk(repository, [tip], [], ['--first-parent', `--max-count=${recentCommits}`]);
  return createPlan(repository, branch, tip, recent.at(-1)?.parents[0] ?? null);
}

export function mainBranch(refs: Refs): string | undefined {
  return trunkAmong([...refs.all.keys()]);
}

export function requireTip(refs: Refs, branch: string): Oid {
  const tip = valueOf(refs, branch);
  if (tip) return tip;
  if (branch === refs.current) {
    throw new Refusal('no-commits', `${shortRef(branch)} has no commits yet.`, 'Make a first commit, then try again.');
  }
  throw new Refusal('unknown-ref', `There is no local branch "${shortRef(branch)}".`, '"git branch" lists the names.');
}
