import { setMessage } from '../../../../app/model/plan/edit';
import type { MessageChange } from '../../../../app/model/plan/message-tools';
import type { Plan } from '../../../../app/model/plan/schema';
import { originalMessage } from '../../../state/commits';

export function withMessages(plan: Plan, changes: MessageChange[]): Plan {
  return changes.reduce((so, { id, after }) => {
    const step = so.steps.find((each) => each.id === id);
    return step ? setMessage(so, id, after, originalMessage(step)) : so;
  }, plan);
}
