import { foldTargets } from './graph';
import type { Plan, Step } from './schema';

/**
 * A message that was typed for several squashed commits counts only while they all are. When an edit takes one away,
 * the message stays with the commit that it was typed on.
 */
export function keepJoinedMessages(before: Plan, after: Plan): Plan {
  if (before === after || !after.steps.some(({ joined }) => joined)) return after;
  const [was, is] = [foldTargets(before), foldTargets(after)];
  const steps = after.steps.map((step): Step => {
    const { joined, ...rest } = step;
    const stillJoined = (targets: typeof was): NonNullable<Step['joined']>['of'] =>
      joined?.of.filter((id) => targets.get(id) === (targets.get(step.id) ?? step.id)) ?? [];
    const of = stillJoined(is);
    if (!joined || of.length === joined.of.length || stillJoined(was).length < joined.of.length) return step;
    if (of.length) return { ...step, joined: { ...joined, of } };
    return { ...rest, message: joined.message, action: step.action === 'pick' && step.source ? 'reword' : step.action };
  });
  return steps.some((step, n) => step !== after.steps[n]) ? { ...after, steps } : after;
}
