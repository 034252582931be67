import type { StepId } from '../../app/plan/schema';

export function BuildMark(_props: { id: StepId }): null {
  return null;
}
