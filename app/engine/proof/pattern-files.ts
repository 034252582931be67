import type { ObjectStore } from '../../git/objects/store';
import type { Oid } from '../../model/git/oid';
import { namePart } from '../../model/git/paths';
import type { Behaviour, Move } from '../../model/rules/kinds/kind';
import { toRaw } from '../../system/text/raw';
import { respelt } from './bytes';

export const isPatternFile = (path: string): boolean => /(^|\/)\.git(ignore|attributes)$|^\.gitmodules$/.test(path);

/** A file's lines that say something, however it was saved. */
export function linesIn(content: Buffer): string[] {
  const mark = content.toString('hex', 0, 2);
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : null;
  const text = encoding ? new TextDecoder(encoding).decode(content) : toRaw(content);
  const lines = text.replaceAll('\ufeff', '').split(/[\r\n]+/);
  return lines.map((line) => line.trim()).filter(Boolean);
}

/** Whether a .gitignore, .gitattributes or .gitmodules keeps its own lines in order, and gains only what rules give. */
export async function isOnlyExtended(
  store: ObjectStore,
  rules: readonly Behaviour[],
  path: string,
  [before, after]: [Oid | undefined, Oid],
  planRules: readonly Behaviour[],
): Promise<boolean> {
  const [old, now] = [before ? await store.blob(before) : Buffer.alloc(0), await store.blob(after)];
  const given = new Set<string>();
  for (const { supply } of rules.filter((rule) => rule.supply?.path === path)) {
    const lines = supply && ('lines' in supply ? supply.lines : linesIn(await store.blob(supply.content)));
    for (const line of lines ?? []) given.add(line.trim()).add(respelt(line, rules));
  }
  const ignoresRemoved =
    path === '.gitignore' && rules.some(({ supply }) => supply?.path === path && 'lines' in supply);
  const names = (line: string, end: 'from' | 'to', among = rules): boolean =>
    among.some(({ move }) => move && plain(line).includes(plain(namePart(move[end]))));
  const lines = linesIn(now);
  const isGiven = (line: string): boolean =>
    given.has(line) ||
    names(line, 'to') ||
    // These lines are the same in every commit, whichever of the plan's rules cover it.
    (ignoresRemoved && (isAboutRemovedFiles(line, planRules) || names(line, 'to', planRules)));

  // Lines can be put before a file that is not text to Git, whose bytes then follow as they were.
  if (old.includes(0) && now.subarray(-old.length).equals(old))
    return linesIn(now.subarray(0, -old.length)).every(isGiven);
  const own = linesIn(old)
    .map((line) => respelt(line, rules))
    .filter(Boolean);
  const staying = own.filter((line) => !names(line, 'from'));
  const found = lines.reduce((n, line) => (line === staying[n] ? n + 1 : n), 0);
  const known = new Set(own);
  return found === staying.length && lines.every((line) => known.has(line) || isGiven(line));
}

/** Patterns and quoting write these characters in several ways. */
const plain = (text: string): string => text.replace(/\[\[:space:\]\]|\\[0-7]{3}|[^\w.-]/g, '');

/** A pattern of what is removed, or one of the lines that spare a file from it. */
function isAboutRemovedFiles(line: string, rules: readonly Behaviour[]): boolean {
  return (
    /^!\/|^\/.+\/\*$/.test(line) ||
    rules.some(({ select }) => select?.patterns.some((each) => [each.trim(), respelt(each, rules)].includes(line)))
  );
}

/** The spellings of a line for .gitignore once these moves are made. The file must have one of them. */
export function spellingsAfter(line: string, moves: readonly Move[]): string[] {
  const escaped = (path: string): string => path && `${path.replace(/[\\*?[]/g, '\\$&')}/`;
  let spellings = [line];
  for (const move of moves) {
    const [from, to] = [escaped(move.from), escaped(move.to)];
    spellings = spellings.flatMap((each) => {
      const [, sign = '', pattern = ''] = /^(!?)\/?(.*)$/.exec(each) ?? [];
      if (!pattern.startsWith(from) || pattern === from) return each;
      const moved = ['', '/'].map((anchor) => sign + anchor + to + pattern.slice(from.length));
      // It can cover the new place as it is.
      const mayStay = to.startsWith(from) || /^\*+\/?$|\*\*/.test(pattern.slice(from.length));
      return mayStay ? [each, ...moved] : moved;
    });
  }
  return spellings;
}
