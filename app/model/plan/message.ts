import { groupOf } from './graph';
import type { Plan, Step, StepId } from './schema';

/** A typed message as it is stored: no blank lines around it, and one newline at the end. Lines with `#` stay. */
export function tidyMessage(text: string): string {
  const body = text
    .replace(/\r\n/g, '\n')
    .replace(/^\s*\n/, '')
    .trimEnd();
  return body ? `${body}\n` : '';
}

/**
 * The message of the commit that a group of steps makes, joined as Git joins them.
 * `original` gives the readable message of a step's source.
 */
export function groupMessage(group: readonly Step[], original: (step: Step) => string): string {
  const [first, ...folded] = group;
  if (!first) return '';
  // A message that was typed for several steps stands for them all, also once they are squashed into another.
  const covered = new Set<StepId>();
  const messageOf = (step: Step): string => {
    const { joined, message } = step;
    if (!joined?.of.every((id) => folded.some((other) => other.id === id))) {
      return message === undefined ? original(step) : tidyMessage(message);
    }
    for (const id of joined.of) covered.add(id);
    return tidyMessage(joined.message);
  };
  let message = messageOf(first);
  let squashed = false;
  for (const step of folded) {
    squashed ||= step.action === 'squash';
    if (step.action === 'fixup' || covered.has(step.id)) continue;
    const own = messageOf(step);
    const marker = squashed ? /^(amend|squash|fixup)!/ : /^amend!/;
    const added = tidyMessage(marker.test(own) ? own.replace(/^.*?(\n\s*\n|$)/s, '') : own);
    if (added) message = squashed ? tidyMessage(`${message.trimEnd()}\n\n${added}`) : added;
  }
  return message;
}

/** What was typed for a step, alone or together with what is squashed into it. */
export function ownMessage(plan: Plan, { id, joined, message }: Step): string | undefined {
  const group = groupOf(plan, id);
  return joined?.of.every((other) => group.some((step) => step.id === other)) ? joined.message : message;
}
