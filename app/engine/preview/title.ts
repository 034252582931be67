import type { GraphNode } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { destinations } from '../../model/plan/add';
import { describeCommitOptions } from '../../model/plan/commit-options';
import { folds, isCopy, isMerge } from '../../model/plan/graph';
import type { Plan, Step } from '../../model/plan/schema';
import { count, listOf, shortId, shortRef, subjectOf } from '../../model/text/show';

const some = (verb: string, steps: Step[]): string[] =>
  steps.length ? [`${verb} ${count(steps.length, 'commit')}`] : [];
const isNewMerge = (step: Step): boolean => !step.source && isMerge(step);

/** One line that says what a plan's steps do; empty if they do nothing. `range` has children first. */
export function titleOf(plan: Plan, range: GraphNode[]): string {
  const { base, onto, branch, tip } = plan.scope;
  const inRange = new Set<Oid | null>(range.map(({ oid }) => oid));
  const isOwn = (step: Step): boolean => inRange.has(step.source) && !isCopy(step);
  const own = plan.steps.filter(isOwn);
  const kept = own.filter(({ action }) => action !== 'drop');
  const added = plan.steps.filter((step) => !isOwn(step) && !step.keptFrom && step.action !== 'drop');
  const listed = new Set(own.map(({ source }) => source));
  // A commit that only gave some changes away is partial too, but has no further parts.
  const split = new Set(own.flatMap(({ id, source, partial }) => (partial && id !== String(source) ? [source] : [])));
  const whole = kept.filter(({ source }) => !split.has(source));
  const sentTo = destinations(plan);
  const sent = added.filter((step) => isCopy(step) && sentTo.has(step.id));
  const way = plan.steps.length || !base || base !== tip ? 'move onto' : 'move to';
  const filled = backFilled(plan).size;

  const parts = [
    ...added.filter(isNewMerge).map(({ message }) => `"${subjectOf(message ?? 'Merge')}"`),
    ...(onto !== base ? [`${way} ${onto ? shortId(onto) : 'the very beginning'}`] : []),
    ...(range.some(({ oid, parents }) => parents.length > 1 && !listed.has(oid)) ? ['flatten merges'] : []),
    ...(isReordered(kept, range) ? ['reorder'] : []),
    ...some(
      'join',
      kept.filter(({ action }) => folds(action)),
    ),
    ...some(
      'reword',
      whole.filter(({ action, message }) => !folds(action) && message !== undefined),
    ),
    ...some(
      'edit',
      whole.filter(({ patches }) => patches?.some(({ kind }) => kind !== 'fill')),
    ),
    ...some(
      'set the author of',
      whole.filter(({ author }) => author?.name !== undefined || author?.email !== undefined),
    ),
    ...some(
      'set the date of',
      whole.filter(({ author }) => author?.time !== undefined),
    ),
    ...(filled ? [`add ${count(filled, 'file')} from the start`] : []),
    ...(split.size ? [`split ${count(split.size, 'commit')}`] : []),
    ...some(
      'revert',
      added.filter(({ reverts }) => reverts),
    ),
    ...some(
      'drop',
      own.filter(({ action, upstream }) => action === 'drop' && !upstream),
    ),
    ...some(
      'add',
      added.filter((step) => !step.reverts && !isNewMerge(step) && !folds(step.action) && !sent.includes(step)),
    ),
    ...some(
      'squash in',
      added.filter((step) => !step.reverts && folds(step.action) && !sent.includes(step)),
    ),
    ...some('copy', sent).map(
      (words) => `${words} to ${listOf([...new Set(sent.map(({ id }) => shortRef(sentTo.get(id) ?? '')))])}`,
    ),
    ...(plan.steps.length ? describeCommitOptions(plan) : []),
  ];
  return parts.length ? `${shortRef(branch)}: ${parts.join(', ')}` : '';
}

/** Whether any of these steps comes before one that its commit was built on. */
function isReordered(steps: Step[], range: GraphNode[]): boolean {
  const position = new Map(steps.map(({ source }, n) => [source, n]));
  const latestAncestor = new Map<Oid | null, number>();
  for (const { oid, parents } of [...range].reverse()) {
    const positions = parents.flatMap((parent) => [position.get(parent) ?? -1, latestAncestor.get(parent) ?? -1]);
    latestAncestor.set(oid, Math.max(-1, ...positions));
  }
  return steps.some(({ source }, n) => (latestAncestor.get(source) ?? -1) > n);
}

/** The fill of a commit from a folder only keeps that folder's files in place, so it is not counted. */
function backFilled({ steps }: Plan): Set<string> {
  const files = steps.flatMap(({ action, patches = [] }) => {
    const countsHere = action !== 'drop' && !patches.some(({ kind }) => kind === 'folder');
    return patches.flatMap((patch) => (patch.kind === 'fill' && (patch.fromStart || countsHere) ? patch.files : []));
  });
  return new Set(files.map(({ path }) => path));
}
