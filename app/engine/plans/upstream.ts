import { requireOrdinarySize } from '../../git/objects/tree-size';
import type { Repository } from '../../git/repository/repository';
import { asOid, type Oid } from '../../model/git/oid';
import { keepSquashesApart } from '../../model/plan/edit';
import { isMerge } from '../../model/plan/graph';
import type { Plan, Step } from '../../model/plan/schema';

/** Drops the steps whose commit, or whose very change, `upstream` has already; and takes back earlier such drops. */
export async function markUpstream(repository: Repository, plan: Plan, upstream: Oid | null): Promise<Plan> {
  const { tip } = plan.scope;
  const own = upstream && tip ? await ownCommits(repository, upstream, tip) : null;
  const steps = await Promise.all(
    plan.steps.map(async (step): Promise<Step> => {
      const { upstream: marked, ...rest } = step;
      const restored: Step = marked ? { ...rest, action: step.message === undefined ? 'pick' : 'reword' } : step;
      // Only the branch's own steps are known by their commit's id.
      if (!own || !step.source || step.id !== String(step.source) || restored.action === 'drop') return restored;
      const mark = own.get(step.source);
      const isThere = !mark || (mark === 'same-change' && !(await isEmpty(repository, step.source)));
      return isThere ? { ...rest, action: 'drop', upstream: true } : restored;
    }),
  );
  return keepSquashesApart(plan, { ...plan, steps });
}

/**
 * The same for an upstream that need not be the new base. Git skips every commit that the upstream has a copy of, and
 * so loses those that the new base lacks. Here they stay, and are given as `onlyUpstream`.
 */
export async function markCopies(
  repository: Repository,
  plan: Plan,
  upstream: Oid | null,
): Promise<{ plan: Plan; onlyUpstream: Step[] }> {
  if (!upstream) return { plan, onlyUpstream: [] };
  const { onto } = plan.scope;
  const marked = await markUpstream(repository, plan, upstream);
  if (onto === upstream || !marked.steps.some((step) => step.upstream)) return { plan: marked, onlyUpstream: [] };
  const inBase = (await markUpstream(repository, plan, onto)).steps;
  const isCopy = (n: number, steps: Step[]): boolean => !!steps[n]?.upstream;
  return {
    plan: { ...plan, steps: plan.steps.map((step, n) => (isCopy(n, marked.steps) && inBase[n]) || step) },
    onlyUpstream: plan.steps.filter((_, n) => isCopy(n, marked.steps) && !isCopy(n, inBase)),
  };
}

/** Drops the commits that never changed a file, merges aside. */
export async function dropEmpty(repository: Repository, plan: Plan): Promise<Plan> {
  const steps = plan.steps.map(async (step): Promise<Step> =>
    step.source && !isMerge(step) && (await isEmpty(repository, step.source)) ? { ...step, action: 'drop' } : step,
  );
  return { ...plan, steps: await Promise.all(steps) };
}

/** Git is about to compare every change. Calling this early, beside other work, saves `markUpstream` the wait. */
export async function requireComparable({ store }: Repository, upstream: Oid): Promise<void> {
  await requireOrdinarySize(store, await store.treeOf(upstream));
}

async function ownCommits(repository: Repository, upstream: Oid, tip: Oid): Promise<Map<Oid, 'same-change' | 'new'>> {
  await requireComparable(repository, upstream);
  // In a partial clone this fetches, and what it fetches must not land in the repository.
  const git = await repository.store.git();
  const lines = await git.lines(['rev-list', '--right-only', '--cherry-mark', `${upstream}...${tip}`]);
  return new Map(lines.map((line) => [asOid(line.slice(1)), line.startsWith('=') ? 'same-change' : 'new']));
}

/** All empty commits look alike to Git, but each was made on purpose. */
async function isEmpty({ store }: Repository, oid: Oid): Promise<boolean> {
  const { tree, parents } = await store.commit(oid);
  return tree === (await store.treeOf(parents[0]));
}
