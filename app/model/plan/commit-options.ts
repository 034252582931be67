import type { CommitOptions, Plan } from './schema';

/** Only what is switched on is stored, so a plan with nothing on is as it was before any was. */
export function setCommitOptions({ commitOptions, ...plan }: Plan, changes: CommitOptions): Plan {
  const on = Object.entries({ ...commitOptions, ...changes }).filter(([, value]) => value);
  return on.length ? { ...plan, commitOptions: Object.fromEntries(on) } : plan;
}

/** For a plan's title. */
export function describeCommitOptions({ commitOptions = {} }: Plan): string[] {
  const { signOff, resetAuthorDate, committerDateIsAuthorDate, force } = commitOptions;
  const parts = [
    ...(signOff ? ['sign off'] : []),
    ...(resetAuthorDate ? ['reset author dates'] : []),
    ...(committerDateIsAuthorDate ? ['commit at the author dates'] : []),
  ];
  return force && !parts.length ? ['write every commit anew'] : parts;
}

const isTrailerLine = (line: string): boolean => /^[A-Za-z0-9-]+[ \t]*:/.test(line);
const isGitsOwn = (line: string): boolean => /^(Signed-off-by: |\(cherry picked from commit )/.test(line);

/** Adds a `Signed-off-by` line where `git rebase --signoff` would, unless that very line ends the message. */
export function signOff(message: string, person: string): string {
  const line = `Signed-off-by: ${person}`;
  const text = message.replace(/[ \t\r\n]+$/, '');
  if (!text) return `\n\n${line}\n`;
  const [, ...body] = text.split(/\n(?:[ \t\r]*\n)+/);
  // An indented line continues the one before it.
  const last = body.at(-1)?.split(/\n(?![ \t])/) ?? [];
  const trailers = last.filter((each) => isTrailerLine(each) || isGitsOwn(each)).length;
  const isBlock = trailers > 0 && (trailers === last.length || (last.some(isGitsOwn) && 4 * trailers >= last.length));
  if (isBlock && last.at(-1) === line) return message;
  return `${text}\n${isBlock ? '' : '\n'}${line}\n`;
}

/** Whether every commit of the plan's steps is written anew, whatever else happens to it. */
export function rewritesAll({ commitOptions = {} }: Plan): boolean {
  const { force, signOff, resetAuthorDate, committerDateIsAuthorDate } = commitOptions;
  return Boolean(force || signOff || resetAuthorDate || committerDateIsAuthorDate);
}
