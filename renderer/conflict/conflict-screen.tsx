import type { StepId } from '../../app/plan/schema';
export function ConflictScreen(_props: { stepId: StepId; onClose(): void }): null {
  return null;
}
