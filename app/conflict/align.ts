import { gitLines } from '../text/lines';
import { matchItems } from '../text/match';
import { mapVersions, taking, versions, type Piece, type Region, type Version, type Versions } from './region';

/**
 * Lines Git's result up with the three versions, to show what it merged by itself.
 * This only cuts settled text into smaller regions: no result depends on how well it succeeds.
 */
export function alignPieces(pieces: readonly Piece[], texts: Versions<string>): Region[] {
  const stretches = mapVersions((version) => stretchesBetweenConflicts(pieces, version, texts[version]));
  const regions: Region[] = [];
  let [settled, passed] = ['', 0];
  const flush = (): void => {
    const stretch = mapVersions((version) => stretches[version][passed] ?? []);
    for (const region of alignStretch(gitLines(settled), stretch, texts.base !== '')) regions.push(region);
    [settled, passed] = ['', passed + 1];
  };
  for (const piece of pieces) {
    if (piece.kind === 'same') settled += piece.text;
    else {
      flush();
      regions.push(piece);
    }
  }
  flush();
  return regions;
}

function stretchesBetweenConflicts(pieces: readonly Piece[], version: Version, text: string): string[][] {
  const lines = gitLines(text);
  const matches = matchItems(gitLines(taking(pieces, version)), lines);
  const stretches: string[][] = [];
  let [inMerged, inVersion] = [0, 0];
  for (const piece of pieces) {
    const own = gitLines(piece.kind === 'same' ? piece.text : piece[version]);
    if (piece.kind === 'conflict') {
      let before = inMerged - 1;
      while (before >= 0 && matches[before] === -1) before--;
      const start = findNear(lines, own, inVersion, Math.max(inVersion, (matches[before] ?? -1) + 1));
      stretches.push(lines.slice(inVersion, start));
      inVersion = start + own.length;
    }
    inMerged += own.length;
  }
  return [...stretches, lines.slice(inVersion)];
}

function findNear(lines: string[], wanted: string[], earliest: number, guess: number): number {
  const isAt = (at: number): boolean => at >= earliest && wanted.every((line, n) => lines[at + n] === line);
  for (let distance = 0; distance < lines.length; distance++) {
    if (isAt(guess + distance)) return guess + distance;
    if (isAt(guess - distance)) return guess - distance;
  }
  return guess;
}

function alignStretch(merged: string[], lines: Versions<string[]>, hasBase: boolean): Region[] {
  const matches = mapVersions((version) => matchItems(merged, lines[version]));
  const compared = versions.filter((version) => hasBase || version !== 'base');
  const regions: Region[] = [];
  const next = { merged: 0, base: 0, placed: 0, applied: 0 };
  for (let n = 0; n <= merged.length; n++) {
    if (compared.some((version) => matches[version][n] === -1)) continue;
    const at = mapVersions((version) => Math.max(0, matches[version][n] ?? lines[version].length));
    if (n > next.merged || compared.some((version) => at[version] > next[version])) {
      const sides = mapVersions((version) => lines[version].slice(next[version], at[version]).join(''));
      regions.push({ kind: 'merged', text: merged.slice(next.merged, n).join(''), ...sides });
    }
    const [line, last] = [merged[n], regions.at(-1)];
    if (line === undefined) break;
    if (last?.kind === 'same') last.text += line;
    else regions.push({ kind: 'same', text: line });
    next.merged = n + 1;
    for (const version of compared) next[version] = at[version] + 1;
  }
  return regions;
}
