import { useEffect } from 'react';
import { create } from 'zustand';
import { isOid, type Oid } from '../../app/model/git/oid';
import type { Plan, Scope, StepId, Target } from '../../app/model/plan/schema';
import { type Problem, problemOf } from '../../app/model/refusals/refusal';
import { historyRows } from '../../app/model/rows/history-rows';
import { isEditable } from '../../app/model/rows/places';
import { planRows, type PlanRows } from '../../app/model/rows/plan-rows';
import { indexed, rowOf, type Rows } from '../../app/model/rows/rows';
import { shortRef } from '../../app/model/text/show';
import { call } from './engine/client';
import { currentPlan } from './plan';
import { useView } from './view';

interface HistoryStore {
  /** Today's commits. Null until the first have come. */
  today: Rows | null;
  /** The tip of the edited branch that they were laid out for. */
  tip: Oid | null;
  isWhole: boolean;
  question: string;
  problem: Problem | null;
}

export const useHistory = create<HistoryStore>(() => ({
  today: null,
  tip: null,
  isWhole: false,
  question: '',
  problem: null,
}));

/** Lets the first frames go by before the rest of a long history is read. */
const firstLookMs = 300;

/** Keeps the store filled with the commits under these tips. The newest show first, and the rest follows. */
export function useWatchHistory(tips: Oid[], tip: Oid | null, hasMoved: boolean): void {
  const names = tips.join();
  useEffect(() => {
    const question = `${tip} ${names}`;
    const controller = new AbortController();
    const { signal } = controller;
    async function load(whole: boolean): Promise<void> {
      const { nodes, isWhole } = await call(
        'browse.graph',
        { tips: names.split(',').filter(isOid), whole },
        { signal },
      );
      if (signal.aborted) return;
      useHistory.setState({ today: historyRows(nodes, tip), tip, isWhole, question, problem: null });
      if (isWhole) return;
      await new Promise((resolve) => setTimeout(resolve, firstLookMs));
      if (!signal.aborted) await load(true);
    }
    const known = useHistory.getState();
    // A list that has been long stays so, or it would lose its place.
    const isLong = known.isWhole || useView.getState().oldestFirst;
    // Until the plan has followed a branch that moved, the old and the new commits would both show.
    if (hasMoved && known.today && known.tip === tip) return;
    if (known.question !== question || !known.isWhole)
      load(isLong).catch((error: unknown) => signal.aborted || useHistory.setState({ problem: problemOf(error) }));
    return () => controller.abort();
  }, [names, tip, hasMoved]);
}

const noRows = indexed([]);
let last: { today: Rows; steps: Plan['steps']; scope: Scope; head: Target; rows: PlanRows } | undefined;

/** The history as a plan would leave it. The list and every key press ask, so the last answer is remembered. */
export function plannedRows(plan = currentPlan(), today = useHistory.getState().today ?? noRows): PlanRows {
  const { steps, scope, head } = plan;
  if (last?.today !== today || last.steps !== steps || last.scope !== scope || last.head !== head)
    last = { today, steps, scope, head, rows: planRows(today, plan) };
  return last.rows;
}

/** Why these rows cannot be edited as part of the plan's branch; false if they can. */
export function whyNotEditable(keys: readonly StepId[], plan = currentPlan()): string | false {
  const rows = plannedRows(plan);
  const branch = shortRef(plan.scope.branch);
  for (const key of keys) {
    const row = rowOf(rows, key);
    if (!row) return `It is not in the planned history of ${branch}`;
    if (row.side === 'other') return `It is on another branch than ${branch}`;
    if (!isEditable(row, plan.scope)) return `The plan moves ${branch} to another base, away from this commit`;
  }
  return false;
}
