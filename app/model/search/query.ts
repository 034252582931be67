import { Refusal } from '../refusals/refusal';

/** What the search field asks for. A commit must meet every part. */
export interface SearchQuery {
  /** In the message, the author, the id or a changed path. */
  words: string;
  author?: string;
  file?: string;
  id?: string;
  /** Text that the commit adds or removes: Git's `-S`. */
  changed?: string;
  /** A regular expression that an added or removed line matches: Git's `-G`. */
  matches?: string;
  /** Of the author's date, in seconds. `until` is the first moment that is too late. */
  since: number;
  until: number;
}

const term =
  /(?<=^|\s)(?:(author|file|path|id|changed|matches|date|since|until):\s*|-([SG])\s*)(?:"([^"]*)"?|(\S*))|(?<=^|\s)(\d{4}-\d\d(?:-\d\d)?)(?=\s|$)/g;

/** The start of a year, month or day, and of the next one, in local time as the list shows it. */
function period(text: string): [from: number, to: number] {
  const [, year, month, day] = /^(\d{4})(?:-(0?[1-9]|1[0-2])(?:-(0?[1-9]|[12]\d|3[01]))?)?$/.exec(text) ?? [];
  if (!year) throw new Refusal('bad-search', `“${text}” is not a date.`, 'Write it as 2017, 2017-09 or 2017-09-14.');
  const at = (later: number): number =>
    new Date(
      Number(year) + (month ? 0 : later),
      Number(month ?? 1) - 1 + (month && !day ? later : 0),
      Number(day ?? 1) + (day ? later : 0),
    ).getTime() / 1000;
  return [at(0), at(1)];
}

export function parseSearch(text: string): SearchQuery {
  const query: SearchQuery = {
    words: text
      .replace(term, '')
      .trim()
      .replace(/^"(.*)"$/, '$1'),
    since: -Infinity,
    until: Infinity,
  };
  for (const [, word, letter, quoted, bare, date] of text.matchAll(term)) {
    const name = date ? 'date' : letter ? { S: 'changed', G: 'matches' }[letter] : word === 'path' ? 'file' : word;
    const value = date ?? quoted ?? bare;
    if (!value) continue;
    if (name === 'date' || name === 'since') query.since = period(value)[0];
    if (name === 'date' || name === 'until') query.until = period(value)[1];
    if (name === 'author' || name === 'file' || name === 'id' || name === 'changed' || name === 'matches')
      query[name] = value;
  }
  if (query.changed && query.matches)
    throw new Refusal(
      'bad-search',
      'Git cannot search for “changed:” and “matches:” at once.',
      'Take one of them out.',
    );
  return query;
}

/** The search for commits that change a line with this text in it. */
export function searchForLines(text: string): string {
  const pattern = text.replace(/[\\.*+?^$|()[{]/g, '\\$&');
  return /\s/.test(pattern) ? `matches:"${pattern}"` : `matches:${pattern}`;
}

/** The text or pattern that a search looks for in the files, if it does. */
export function soughtInFiles(text: string): { text: string; isPattern: boolean } | null {
  try {
    const { changed, matches } = parseSearch(text);
    const sought = changed ?? matches;
    return sought ? { text: sought, isPattern: !changed } : null;
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}
