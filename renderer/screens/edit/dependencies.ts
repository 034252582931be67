import { useMemo } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import { movable } from '../../../app/model/plan/movable';
import { moveSteps } from '../../../app/model/plan/move';
import type { Plan, StepId } from '../../../app/model/plan/schema';
import { editPlan } from '../../state/edit-plan';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { currentPlan, usePlan } from '../../state/plan';
import { useView } from '../../state/view';

export type Relation = 'needed' | 'needs it';

const sourceOf = (plan: Plan, id: StepId | undefined): Oid | null =>
  plan.steps.find((step) => step.id === id)?.source ?? null;

/** The commits that a step builds on directly, and those that build directly on it. */
export function useRelations(id: StepId | undefined): Map<Oid | null, Relation> {
  const plan = usePlan();
  const { tip, start } = plan.scope;
  const { data } = useQuery('changes.dependencies', id && tip ? { tip, start } : null);
  const source = sourceOf(plan, id);
  return useMemo(() => {
    const relations = new Map<Oid | null, Relation>();
    for (const [commit, needs] of data ?? []) {
      if (commit === source) for (const other of needs) relations.set(other, 'needed');
      else if (source && needs.includes(source)) relations.set(commit, 'needs it');
    }
    return relations;
  }, [data, source]);
}

/** The steps that these commits need, directly or not, as far as they are `among` the given ones. */
async function neededSteps(commits: (Oid | null)[], among: Plan['steps']): Promise<StepId[]> {
  const { tip, start } = currentPlan().scope;
  const needs = new Map<Oid | null, Oid[]>(tip ? await call('changes.dependencies', { tip, start }) : []);
  const found = new Set(commits);
  for (const commit of found) for (const other of needs.get(commit) ?? []) found.add(other);
  return among.flatMap(({ id, source }) => (source && found.has(source) ? id : []));
}

/** Brings what a step needs, and now comes after it, to just before it. `cause` is one commit known to be such. */
export async function bringWhatItNeeds(id: StepId, cause: Oid): Promise<void> {
  const indexIn = ({ steps }: Plan): number => steps.findIndex((step) => step.id === id);
  const plan = currentPlan();
  const needed = await neededSteps([sourceOf(plan, id), cause], plan.steps.slice(indexIn(plan) + 1));
  editPlan((current) => moveSteps(current, movable(current, needed), indexIn(current)));
}

/** Selects a step with all that it needs, so that one drag moves them together. */
export async function selectWithWhatItNeeds(id: StepId): Promise<void> {
  const plan = currentPlan();
  const ids = [...new Set([id, ...(await neededSteps([sourceOf(plan, id)], plan.steps))])];
  useView.setState({ selection: { kind: 'steps', ids, cursor: id, anchor: id } });
}
