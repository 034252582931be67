import { differences } from './match';

/** Editors show every line ending alike, so each line carries its own. Only a file's last line has none. */
export interface Line {
  readonly text: string;
  readonly eol: string;
}

export const bom = '\ufeff';

export function withoutBom(text: string): string {
  return text.startsWith(bom) ? text.slice(1) : text;
}

/** Splits as an editor does: the last line has no ending, and is empty when the text ends with one. */
export function splitLines(text: string): Line[] {
  const parts = text.split(/(\r\n|\n|\r)/);
  return Array.from({ length: (parts.length + 1) / 2 }, (_, n) => ({
    text: parts[2 * n] ?? '',
    eol: parts[2 * n + 1] ?? '',
  }));
}

/** Splits as Git does: only at LF, each line with its ending. */
export function gitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

export function textsOf(lines: readonly Line[]): string[] {
  return lines.map((line) => line.text);
}

/** Each line's bytes as text. A line without an ending that is no longer the last takes its neighbour's. */
export function spellLines(lines: readonly Line[]): string[] {
  let previous = '';
  return lines.map(({ text, eol }, n) => {
    if (n === lines.length - 1) return text;
    const wanted = eol || previous || endingNear(lines, n);
    // CR and then an empty line's LF would read as one CRLF, and the empty line would be gone.
    previous = previous === '\r' && !text && wanted === '\n' ? '\r\n' : wanted;
    return text + previous;
  });
}

/** The ending for a new line at this place. A lone CR is a stray, unless the file has nothing else. */
function endingNear(lines: readonly Line[], at: number): string {
  let stray = '';
  for (let distance = 0; distance <= Math.max(at, lines.length - at); distance++) {
    for (const eol of [lines[at - distance]?.eol, lines[at + distance]?.eol]) {
      if (eol === '\r') stray = eol;
      else if (eol) return eol;
    }
  }
  return stray || '\n';
}

/** `count` lines from `start` give way to `lines`. */
export interface Splice {
  start: number;
  count: number;
  lines: Line[];
}

/**
 * The least that must change, in order, for `lines[start, end)` to read as `texts`.
 * A line that was edited keeps its ending, and a new one follows its neighbours.
 */
export function retype(lines: readonly Line[], start: number, end: number, texts: readonly string[]): Splice[] {
  return differences(textsOf(lines.slice(start, end)), texts).map(({ aStart, aEnd, bStart, bEnd }) => {
    const [at, count] = [start + aStart, aEnd - aStart];
    const usual = endingNear(lines, count ? at : at - 1);
    const typed = texts
      .slice(bStart, bEnd)
      .map((text, n) => ({ text, eol: (n < count && lines[at + n]?.eol) || usual }));
    return { start: at, count, lines: typed };
  });
}

/** What an editor made of `original`, with the byte-order mark and the line endings that the editor does not keep. */
export function keepEndings(original: string, edited: string): string {
  const lines = splitLines(withoutBom(original));
  const pieces: Line[][] = [];
  let at = 0;
  for (const splice of retype(lines, 0, lines.length, textsOf(splitLines(withoutBom(edited))))) {
    pieces.push(lines.slice(at, splice.start), splice.lines);
    at = splice.start + splice.count;
  }
  return (original.startsWith(bom) ? bom : '') + spellLines([...pieces, lines.slice(at)].flat()).join('');
}

/** "CRLF", "LF", "CR" or "mixed line endings"; empty for a single line. */
export function describeEndings(lines: readonly Line[]): string {
  const [first, second] = new Set(lines.map((line) => line.eol).filter(Boolean));
  return second ? 'mixed line endings' : (first ?? '').replace('\r', 'CR').replace('\n', 'LF');
}
