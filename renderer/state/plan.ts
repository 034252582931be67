import { create } from 'zustand';
import type { Plan } from '../../app/model/plan/schema';
import { sure } from '../../app/model/refusals/refusal';
import type { UndoHistory } from './undo-history';

/** A plan, and whether it holds any of the user's work. */
export interface PlanVersion {
  plan: Plan;
  isDraft: boolean;
}

interface PlanStore extends Omit<UndoHistory<PlanVersion>, 'present'> {
  plan: Plan | null;
  isDraft: boolean;
}

export const usePlanStore = create<PlanStore>(() => ({
  plan: null,
  isDraft: false,
  past: [],
  future: [],
  run: undefined,
}));

/** For components that are shown only while there is a plan. */
export function usePlan(): Plan {
  return sure(
    usePlanStore((store) => store.plan),
    'plan',
  );
}

/** One part of the plan, so that a component does not render again for an edit to another. */
export function usePlanPart<Part extends 'scope' | 'rules' | 'mergeOptions'>(part: Part): Plan[Part] {
  return sure(
    usePlanStore((store) => store.plan?.[part]),
    'plan',
  );
}

export function currentPlan(): Plan {
  return sure(usePlanStore.getState().plan, 'plan');
}
