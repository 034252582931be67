import { gitLines } from '../text/lines';
import { matchItems } from '../text/match';
import { mapVersions, versions, type Piece, type Region, type Versions } from './region';

/**
 * Lines Git's result up with the three versions, to show what it merged by itself.
 * This only cuts merged text into smaller regions: no result depends on how well it succeeds.
 */
export function alignPieces(pieces: readonly Piece[], texts: Versions<string>): Region[] {
  const shared = pieces.map((piece) => (piece.kind === 'same' ? gitLines(piece.text) : []));
  const stretches = mapVersions((version) => {
    const parts = pieces.map((piece, n) => ({
      isConflict: piece.kind === 'conflict',
      own: piece.kind === 'conflict' ? gitLines(piece[version]) : (shared[n] ?? []),
    }));
    return stretchesBetweenConflicts(parts, gitLines(texts[version]));
  });
  const regions: Region[] = [];
  let merged: string[] = [];
  let passed = 0;
  const flush = (): void => {
    const stretch = mapVersions((version) => stretches[version][passed] ?? []);
    for (const region of alignStretch(merged, stretch, texts.base !== '')) regions.push(region);
    merged = [];
    passed++;
  };
  for (const [n, piece] of pieces.entries()) {
    if (piece.kind === 'same') merged = merged.concat(shared[n] ?? []);
    else {
      flush();
      regions.push(piece);
    }
  }
  flush();
  return regions;
}

function stretchesBetweenConflicts(parts: { isConflict: boolean; own: string[] }[], lines: string[]): string[][] {
  const matches = matchItems(new Array<string>().concat(...parts.map(({ own }) => own)), lines);
  const stretches: string[][] = [];
  let [inMerged, inVersion] = [0, 0];
  for (const { isConflict, own } of parts) {
    if (isConflict) {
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
  const compared = versions.filter((version) => hasBase || version !== 'base');
  const matches = mapVersions((version) => matchItems(merged, lines[version]));
  const regions: Region[] = [];
  const next = { merged: 0, base: 0, placed: 0, applied: 0 };
  const isShared = (n: number): boolean => compared.every((version) => matches[version][n] !== -1);
  const goesOn = (n: number): boolean =>
    compared.every((version) => matches[version][n] === next[version] + n - next.merged);
  const take = (end: number): string => merged.slice(next.merged, (next.merged = end)).join('');
  for (;;) {
    let end = next.merged;
    while (goesOn(end)) end++;
    for (const version of compared) next[version] += end - next.merged;
    if (end > next.merged) regions.push({ kind: 'same', text: take(end) });

    while (!isShared(end)) end++;
    const sides = mapVersions((version) =>
      compared.includes(version)
        ? lines[version].slice(next[version], (next[version] = matches[version][end] ?? lines[version].length)).join('')
        : '',
    );
    const text = take(end);
    if (text || versions.some((version) => sides[version])) regions.push({ kind: 'merged', text, ...sides });
    if (end === merged.length) return regions;
  }
}
