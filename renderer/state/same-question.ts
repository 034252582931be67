import { shallow } from 'zustand/shallow';
import type { Plan, Step } from '../../app/model/plan/schema';

function withoutMessage({ message: _message, joined: _joined, action, ...rest }: Step): object {
  return { ...rest, action: action === 'reword' ? 'pick' : action };
}

/** Goes by identity, since an edit leaves the parts of a plan that it does not touch as the same objects. */
export function differOnlyInMessages(a: Plan, b: Plan): boolean {
  if (a === b) return true;
  if (a.steps.length !== b.steps.length || !shallow({ ...a, steps: b.steps, time: b.time }, b)) return false;
  return a.steps.every((step, n) => {
    const other = b.steps[n];
    return step === other || (!!other && shallow(withoutMessage(step), withoutMessage(other)));
  });
}
