import { updateSteps } from './edit';
import { foldTargets } from './graph';
import { groupMessage, tidyMessage } from './message';
import type { Plan, Step, StepId } from './schema';

export const subjectWidth = 50;
export const bodyWidth = 72;

export const isTrailer = (line: string): boolean => /^([A-Za-z][\w-]*: \S|\(cherry picked from )/.test(line);

/** Fills the paragraphs of a body to a width. Those that fit stay as they are, as do the subject, tables, indented text and trailers. */
export function rewrap(message: string, width = bodyWidth): string {
  const [subject = '', ...rest] = tidyMessage(message).trimEnd().split('\n');
  const paragraphs = rest
    .join('\n')
    .split(/\n\s*\n/)
    .map((text) => text.replace(/^\n+/, ''))
    .filter((text) => text.trim());
  return `${[subject, ...paragraphs.map((paragraph) => fillParagraph(paragraph, width))].join('\n\n')}\n`;
}

/** A line that ends well short of the width was ended on purpose. */
function fillParagraph(paragraph: string, width: number): string {
  const lines = paragraph.split('\n');
  if (lines.every((line) => line.length <= width) || isLaidOut(lines)) return paragraph;
  if (lines.every(isTrailer) || /^[\s#>]/.test(paragraph)) return paragraph;
  return paragraph
    .split(new RegExp(`\\n(?=\\s*(?:[-*]|\\d+[.)]) |#)|(?<=^\\S.{0,${width >> 1}})\\n(?=\\S)`, 'm'))
    .map((item) => fillItem(item, width))
    .join('\n');
}

/** Columns, rules or code, whose line breaks and gaps mean something. Two spaces after a sentence do not count. */
function isLaidOut(lines: readonly string[]): boolean {
  const isList = lines.some((line) => /^(?:[-*]|\d+[.)]) /.test(line));
  return lines.some(
    (line) => /\t|\||[^\s.!?] {2,}\S|\S {3,}\S|[-=+]{4}|[{};]$|^```/.test(line) || (!isList && /^\s/.test(line)),
  );
}

/** The later lines of a list item hang under its text. */
function fillItem(item: string, width: number): string {
  const bullet = /^\s*(?:[-*]|\d+[.)]) +/.exec(item)?.[0] ?? '';
  const [first = '', ...words] = item.slice(bullet.length).trim().split(/\s+/);
  const done: string[] = [];
  let line = bullet + first;
  for (const word of words) {
    if (line.length + 1 + word.length <= width) line += ` ${word}`;
    else {
      done.push(line);
      line = ' '.repeat(bullet.length) + word;
    }
  }
  return [...done, line].join('\n');
}

/** Adds a line such as `Signed-off-by: …` to the block of trailers, once. */
export function addTrailer(message: string, trailer: string): string {
  const text = tidyMessage(message).trimEnd();
  const [, ...body] = text.split(/\n\s*\n/);
  const last = body.at(-1)?.split('\n');
  if (last?.includes(trailer)) return `${text}\n`;
  return `${text}\n${last?.every(isTrailer) ? '' : '\n'}${trailer}\n`;
}

export interface MessageChange {
  id: StepId;
  before: string;
  after: string;
}

/** What `change` makes of the message of each commit that these steps end up in, where it makes a difference. */
export function changeMessages(
  plan: Plan,
  ids: readonly StepId[],
  original: (step: Step) => string,
  change: (message: string) => string,
): MessageChange[] {
  const targets = foldTargets(plan);
  const groups = new Map(ids.map((id): [StepId, Step[]] => [targets.get(id) ?? id, []]));
  for (const step of plan.steps) if (step.action !== 'drop') groups.get(targets.get(step.id) ?? step.id)?.push(step);
  return [...groups].flatMap(([id, group]) => {
    const before = groupMessage(group, original);
    const after = change(before);
    return group.length && after.trim() && tidyMessage(after) !== tidyMessage(before) ? { id, before, after } : [];
  });
}

/** Changes the given parts of the author line of these steps, and leaves the rest. */
export function setAuthor(plan: Plan, ids: readonly StepId[], author: NonNullable<Step['author']>): Plan {
  const targets = foldTargets(plan);
  return updateSteps(
    plan,
    ids.map((id) => targets.get(id) ?? id),
    (step) => ({ ...step, author: { ...step.author, ...author } }),
  );
}
