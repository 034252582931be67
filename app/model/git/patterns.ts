import ignore from 'ignore';

export type Matcher = (path: string) => boolean;

/** Matches as a .gitignore at the top of the project would. Name a folder with a slash at its end. */
export function matcher(patterns: readonly string[], ignorecase = false): Matcher {
  const rules = ignore({ ignorecase, allowRelativePaths: true }).add(patterns);
  // Most paths match nothing, and one look for the patterns' plain parts says so many times faster.
  const telltale = new RegExp(patterns.map(plainPart).join('|'), ignorecase ? 'i' : '');
  return (path) => telltale.test(path) && rules.ignores(path);
}

/** An expression for some text that every path has which the pattern matches. */
function plainPart(pattern: string): string {
  const runs = /[[\\]/.test(pattern) ? null : pattern.match(/[\w.-]+/g);
  return (runs ?? []).reduce((a, b) => (b.length < a.length ? a : b), '').replaceAll('.', '\\.');
}

export function escapePattern(text: string): string {
  // A pattern is one line, so it can only stand in for a line break.
  return text.replace(/[\\*?[]| $/g, '\\$&').replace(/[\r\n]/g, '?');
}

/** The pattern for this one path, or for this one folder if it ends in a slash. */
export function literalPattern(path: string): string {
  return `/${escapePattern(path)}`;
}

const newSources = ['c', 'h', 'cpp', 's', 'md'].flatMap((type) => [`new.${type}`, `new/new.${type}`]);

/** Whether a pattern, such as `*`, would hide the sources that are yet to be written. */
export function isBroad(pattern: string): boolean {
  return /[*?[]/.test(pattern) && newSources.some(matcher([pattern]));
}
