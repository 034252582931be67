import type { Oid } from '../../../app/model/git/oid';
import { trunkAmong } from '../../../app/model/git/refs';
import type { Plan } from '../../../app/model/plan/schema';
import type { CheckResult } from '../../../app/api/contract';
import { useAskedEdits } from '../../state/asked';
import { useCommitStore } from '../../state/commits';
import { usePreviewStore } from '../../state/preview';
import { useRepository } from '../../state/repository';

/** Parts the findings into those that `isOld` says the user has not just caused, and the rest. */
export function partFindings(
  results: readonly CheckResult[],
  isOld: (commit: Oid) => boolean,
): { own: CheckResult[]; old: CheckResult[] } {
  const keeping = (wanted: boolean): CheckResult[] =>
    results
      .map((result) => ({
        ...result,
        findings: result.findings.filter(({ commit }) => (!!commit && isOld(commit)) === wanted),
      }))
      .filter(({ findings }) => findings.length);
  return { own: keeping(false), old: keeping(true).map((result) => ({ ...result, level: 'advice' })) };
}

/**
 * A trunk's past is no pull request. This tells the commits that the plan does not edit, and that are published already
 * or have nowhere to be sent.
 */
export function useIsOld(plan: Plan, hasUpstream: boolean): (commit: Oid) => boolean {
  const { refs } = useRepository();
  const edits = useAskedEdits(plan);
  const results = usePreviewStore((store) => store.results);
  const commits = useCommitStore((store) => store.commits);
  if (hasUpstream && plan.scope.branch !== trunkAmong(refs.map(({ name }) => name))) return () => false;
  const edited = new Set(edits.map(({ id }) => results.get(id)?.commit));
  const published = new Set(
    [...results.values()].flatMap(({ source, commit }) => (source && commits.get(source)?.published ? [commit] : [])),
  );
  return (commit) => !edited.has(commit) && (!hasUpstream || published.has(commit));
}
