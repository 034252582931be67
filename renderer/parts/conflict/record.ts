import type { Resolution } from '../../../app/model/conflict/schema';
import { editPlan } from '../../state/edit-plan';

/** Puts answers into the plan as one edit, in place of any earlier ones for their conflicts. */
export function recordAnswers(...given: Resolution[]): void {
  const isReplaced = ({ key }: Resolution): boolean => given.some((resolution) => resolution.key === key);
  editPlan((plan) => ({ ...plan, resolutions: [...plan.resolutions.filter((old) => !isReplaced(old)), ...given] }));
}

/** The conflict is open afterwards, even if its lines were answered elsewhere too. */
export function forgetAnswer(key: string): void {
  editPlan((plan) => ({
    ...plan,
    resolutions: plan.resolutions.filter((old) => old.key !== key),
    reopened: [...new Set([...(plan.reopened ?? []), key])],
  }));
}
