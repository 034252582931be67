import type { GraphNode } from '../../model/git/graph';
import { folds, isCopy, isMerge } from '../../model/plan/graph';
import type { Plan, Step } from '../../model/plan/schema';
import { count, shortId, shortRef, subjectOf } from '../../model/text/show';

/** One line that says what a plan's steps do; empty if they do nothing. */
export function titleOf(plan: Plan, range: GraphNode[]): string {
  const { base, onto, branch } = plan.scope;
  const some = (verb: string, test: (step: Step) => boolean): string[] => {
    const n = plan.steps.filter(test).length;
    return n ? [`${verb} ${count(n, 'commit')}`] : [];
  };
  const parentsOf = new Map(range.map(({ oid, parents }) => [oid, parents]));
  const position = new Map(plan.steps.flatMap((step, n) => (isCopy(step) ? [] : [[step.source, n] as const])));
  const reordered = plan.steps.some(
    (step, n) =>
      step.source && !isCopy(step) && parentsOf.get(step.source)?.some((parent) => (position.get(parent) ?? -1) > n),
  );
  const isNewMerge = (step: Step): boolean => !step.source && isMerge(step);
  const way = plan.steps.length || !base || base !== plan.scope.tip ? 'move onto' : 'move to';
  const filled = plan.steps.flatMap(({ patches = [] }) =>
    patches.flatMap((patch) => (patch.kind === 'fill' ? patch.files : [])),
  ).length;
  const parts = [
    ...plan.steps.filter(isNewMerge).map(({ message }) => `"${subjectOf(message ?? 'Merge')}"`),
    ...(onto !== base ? [`${way} ${onto ? shortId(onto) : 'the very beginning'}`] : []),
    ...(range.some(({ oid, parents }) => parents.length > 1 && !position.has(oid)) ? ['flatten merges'] : []),
    ...(reordered ? ['reorder'] : []),
    ...some('join', ({ action }) => folds(action)),
    ...some('reword', ({ action, message }) => action === 'reword' && message !== undefined),
    ...some(
      'edit',
      ({ source, partial, patches, author }) =>
        !!source && !partial && (!!patches?.some(({ kind }) => kind !== 'fill') || !!author),
    ),
    ...(filled ? [`add ${count(filled, 'file')} from the start`] : []),
    ...some('split', ({ id, source, partial }) => !!partial && id === String(source)),
    ...some('revert', ({ reverts }) => !!reverts),
    ...some('drop', ({ action, upstream }) => action === 'drop' && !upstream),
    ...some(
      'add',
      (step) =>
        !step.reverts &&
        !isNewMerge(step) &&
        step.action !== 'drop' &&
        (!step.source || isCopy(step) || !parentsOf.has(step.source)),
    ),
  ];
  return parts.length ? `${shortRef(branch)}: ${parts.join(', ')}` : '';
}
