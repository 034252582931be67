import { setMessage } from '../../app/plan/edit';
import type { MessageChange } from '../../app/plan/message-tools';
import type { Plan } from '../../app/plan/schema';
import { originalMessage } from '../stores/commits';

export function withMessages(plan: Plan, changes: MessageChange[]): Plan {
  return changes.reduce((so, { id, after }) => {
    const step = so.steps.find((each) => each.id === id);
    return step ? setMessage(so, id, after, originalMessage(step)) : so;
  }, plan);
}
