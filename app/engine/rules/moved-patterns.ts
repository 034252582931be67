import { isWithin } from '../../model/git/paths';
import { escapePattern, matcher } from '../../model/git/patterns';
import type { Move } from '../../model/rules/kinds/kind';
import { movedPath } from '../../model/rules/paths';
import { toRaw } from '../../system/text/raw';

// What .gitattributes, .gitignore and .gitmodules say of a path is to hold for it after a move too.

export type PatternFile = '.gitattributes' | '.gitignore';

/** A move as one such file sees it. Folders end in a slash, or are empty at the top. */
export interface SeenMove extends Move {
  isFolder: boolean;
  /** Where the file lies: above `from`. */
  folder: string;
  /** Where new lines go: the same folder if that is above `to` too, else the nearest that is. */
  target: string;
  /** Lines that are to stay as they are. */
  spared: ReadonlySet<string>;
}

/** Git LFS writes a space like this, since one would end the pattern. */
const space = '[[:space:]]';

/** The file's own text afterwards, and the lines for the file in `move.target` if that is another. */
export function movePatterns(text: string, kind: PatternFile, move: SeenMove): { text: string; elsewhere: string[] } {
  const ending = text.includes('\r\n') ? '\r\n' : '\n';
  const lines = text.split(/(?<=\n)/);
  const present = new Set(lines.map((line) => line.trim()));
  const elsewhere: string[] = [];
  const edited = lines.map((line) => {
    const { added, isReplaced } = movedLine(line, kind, move);
    if (move.target !== move.folder) elsewhere.push(...added);
    if (move.target !== move.folder || !added.length) return line;
    const fresh = added.filter((each) => !present.has(each)).map((each) => each + ending);
    if (isReplaced) return fresh.join('');
    return fresh.length && !line.endsWith('\n') ? line + ending + fresh.join('') : line + fresh.join('');
  });
  return { text: edited.join(''), elsewhere };
}

function movedLine(line: string, kind: PatternFile, move: SeenMove): { added: string[]; isReplaced: boolean } {
  const parsed = parseLine(line.replace(/^\ufeff/, '').trimEnd(), kind);
  if (!parsed || move.spared.has(line.trim())) return { added: [], isReplaced: false };
  const { before, pattern, after } = parsed;
  const [from, to] = [move.from.slice(move.folder.length), move.to.slice(move.target.length)];
  const startsAt = (path: string): boolean =>
    pattern.includes('/') && isWithin(pattern.replace(/^\//, ''), escapePattern(path));
  if (isWithin(to, from) && startsAt(to)) return { added: [], isReplaced: false };

  const applies = (rest: string): boolean =>
    move.isFolder ? rest !== '' || (kind === '.gitignore' && to !== '') : rest === '' && !after.startsWith('/');
  const already = move.target === move.folder ? remainders(pattern, to) : [];
  const added = remainders(pattern, from)
    .filter((rest) => applies(rest) && !already.includes(rest))
    .map((rest) => {
      const path = [escapePattern(to), rest].filter(Boolean).join('/');
      const anchored = pattern.startsWith('/') || !path.includes('/') || /^[#!"]/.test(path) ? `/${path}` : path;
      return before + (kind === '.gitattributes' ? anchored.replaceAll(' ', space) : anchored) + after;
    });
  return { added, isReplaced: startsAt(from) };
}

/** What a file in a folder above says of the files in this one, as a file in this one would say it. */
export function linesWithin(text: string, kind: PatternFile, folder: string): string[] {
  return text.split(/\r?\n/).flatMap((line) => {
    const parsed = parseLine(line.replace(/^\ufeff/, '').trimEnd(), kind);
    if (!parsed?.pattern.includes('/'))
      return parsed || line.startsWith('[attr]') ? [line.replace(/^\ufeff/, '').trimEnd()] : [];
    const { before, pattern, after } = parsed;
    const rests = remainders(pattern, folder).filter(Boolean);
    return rests.map((rest) => `${before}/${kind === '.gitattributes' ? rest.replaceAll(' ', space) : rest}${after}`);
  });
}

function parseLine(line: string, kind: PatternFile): { before: string; pattern: string; after: string } | null {
  if (kind === '.gitignore') {
    const [, before = '', pattern, after = ''] = /^(?!#)(!?)(.+?)(\/?)$/.exec(line) ?? [];
    return pattern ? { before, pattern, after } : null;
  }
  const [, quoted, plain, after] = /^\s*(?![#!\s]|\[attr\])(?:"((?:[^"\\]|\\.)*)"|(\S+))(\s.*)$/.exec(line) ?? [];
  const pattern = quoted === undefined ? plain : unquote(quoted);
  return pattern && after ? { before: '', pattern: pattern.replaceAll(space, ' '), after } : null;
}

/** What is left of a pattern once it has matched a path, in each way that it can. Empty if it matches the path itself. */
function remainders(pattern: string, path: string): string[] {
  const parts = pattern.includes('/') ? pattern.replace(/^\//, '').split('/') : ['**', pattern];
  const orSkipped = (at: number): number[] =>
    parts[at] === '**' && at + 1 < parts.length ? [at, ...orSkipped(at + 1)] : [at];
  let places = [0];
  for (const name of path.split('/').filter(Boolean)) {
    const next = places.flatMap(orSkipped).flatMap((at) => {
      const part = parts[at];
      if (part === '**') return at + 1 === parts.length ? [at, at + 1] : [at];
      return part && matcher([`/${part}`])(name) ? [at + 1] : [];
    });
    places = [...new Set(next)];
  }
  return places.map((at) => parts.slice(at).join('/'));
}

/** Git quotes as C does. */
function unquote(text: string): string {
  return text.replace(/((?:\\[0-3][0-7]{2})+)|\\(.)/g, (_, octal?: string, letter?: string) => {
    if (!octal) return letter === 't' ? '\t' : (letter ?? '');
    const digits = octal.split('\\').slice(1);
    return toRaw(Buffer.from(digits.map((byte) => parseInt(byte, 8))));
  });
}

/** A .gitmodules with its paths moved. As with `git mv`, each submodule keeps its name. */
export function moveSubmodules(text: string, move: Move): string {
  return text.replace(
    /^([ \t]*path[ \t]*=[ \t]*)("?)([^"#;\r\n]*[^"#;\s])\2/gim,
    (whole, key: string, quote: string, path: string) => {
      const moved = movedPath(path, [move]);
      if (moved === path) return whole;
      return quote || /["#;\\]/.test(moved) ? `${key}"${moved.replace(/["\\]/g, '\\$&')}"` : key + moved;
    },
  );
}
