import type { Step } from './schema';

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
  const own = (step: Step): string => (step.message === undefined ? original(step) : tidyMessage(step.message));
  const joined = first.joined?.of.every((id) => folded.some((step) => step.id === id)) ? first.joined : undefined;
  let message = joined ? tidyMessage(joined.message) : own(first);
  let squashed = false;
  for (const step of folded) {
    squashed ||= step.action === 'squash';
    if (step.action === 'fixup' || joined?.of.includes(step.id)) continue;
    const marker = squashed ? /^(amend|squash|fixup)!/ : /^amend!/;
    const added = tidyMessage(marker.test(own(step)) ? own(step).replace(/^.*?(\n\s*\n|$)/s, '') : own(step));
    if (added) message = squashed ? tidyMessage(`${message.trimEnd()}\n\n${added}`) : added;
  }
  return message;
}
