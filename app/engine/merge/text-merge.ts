import { isAscii } from 'node:buffer';
import { parseMarkers } from '../../model/conflict/markers';
import { type Hunk, mapVersions, type Piece, taking, versions, type Versions } from '../../model/conflict/region';
import { type Encoding, isUtf16 } from '../../model/text/encoding-names';
import { gitLines } from '../../model/text/lines';
import { matchItems } from '../../model/text/match';
import type { Scratch } from '../../system/scratch';
import { decodeExactly, detectEncoding, encodeExactly } from '../../system/text/encoding';
import { conflictStyles, mergeTexts, mergeWithMarkers } from './hunks';

/** Past either limit a file gets whole-file choices. */
export const mostBytes = 4 << 20;
const mostLines = 100_000;

/**
 * A file's three versions, merged. Its strings are *units*, the form that Git merges: one character per byte of the
 * file, or for UTF-16, which Git takes for binary, per byte of its text as UTF-8.
 */
export interface TextMerge {
  encoding: Encoding;
  /** Whether one side is UTF-8 and the other is not. */
  mixedEncodings: boolean;
  texts: Versions<string>;
  pieces: Piece[];
}

export type NotText = 'binary' | 'too-large';

export async function mergeFile(
  scratch: Scratch,
  files: Versions<Buffer>,
  options: string[] = [],
): Promise<TextMerge | NotText> {
  if (versions.some((version) => files[version].length > mostBytes)) return 'too-large';
  const found = mapVersions((version) => detectEncoding(files[version]));
  const filled = versions.filter((version) => files[version].length).map((version) => found[version]);
  if (filled.includes(null) || (filled.some(isUtf16) && new Set(filled).size > 1)) return 'binary';
  const telling = (['placed', 'applied', 'base'] as const).filter((v) => !isAscii(files[v]));
  const encoding = found[telling[0] ?? 'placed'] ?? 'UTF-8';
  const texts = mapVersions((version) => unitsOf(files[version], encoding));
  if (versions.some((version) => texts[version].slice(0, 8000).includes('\0'))) return 'binary';
  if (versions.some((version) => (texts[version].match(/\r\n?|\n/g)?.length ?? 0) > mostLines)) return 'too-large';
  const mixedEncodings = new Set(telling.filter((v) => v !== 'base').map((v) => found[v] === 'UTF-8')).size > 1;
  return { encoding, mixedEncodings, texts, pieces: await mergeTexts(scratch, texts, options) };
}

/** Takes up the file that Git left on disk, if somebody has worked on it since: what is fixed there stays fixed. */
export async function resumeFromDisk(scratch: Scratch, merge: TextMerge, onDisk: Buffer): Promise<TextMerge> {
  const text = unitsOf(onDisk, merge.encoding);
  // An attribute can change the size of the markers.
  const opening = text.match(/^<{7,} .*/gm)?.find((line) => versions.every((v) => !merge.texts[v].includes(line)));
  const pieces = parseMarkers(text, opening?.indexOf(' ') ?? 7, merge.texts);
  const sides = ['placed', 'applied'] as const;
  const untouched = sides.every((side) => taking(pieces, side) === taking(merge.pieces, side));
  // Git leaves the first side, with no markers, where it takes a file for binary.
  if (untouched || text === merge.texts.placed) return merge;
  if (await isGitsOwnDraft(scratch, merge.texts, text)) return merge;
  return { ...merge, pieces: withOriginals(pieces, merge.pieces) };
}

/** Markers on disk seldom show the original. Two conflicts can have the same sides, so their places tell them apart. */
function withOriginals(onDisk: readonly Piece[], fresh: readonly Piece[]): Piece[] {
  const keyOf = ({ placed, applied }: Hunk): string => `\0${placed}\0${applied}`;
  const itemsOf = (pieces: readonly Piece[]): { key: string; piece: Piece }[] =>
    pieces.flatMap((piece) =>
      (piece.kind === 'same' ? gitLines(piece.text) : [keyOf(piece)]).map((key) => ({ key, piece })),
    );
  const [found, known] = [itemsOf(onDisk), itemsOf(fresh)];
  const matches = matchItems(
    found.map(({ key }) => key),
    known.map(({ key }) => key),
  );
  const originals = new Map<Piece, Piece | undefined>();
  for (const [at, { key, piece }] of found.entries()) {
    if (piece.kind !== 'conflict') continue;
    originals.set(piece, (known[matches[at] ?? -1] ?? known.find((own) => own.key === key))?.piece);
  }
  return onDisk.map((piece) => originals.get(piece) ?? piece);
}

/** Markers that somebody once committed can lie inside new ones, where no reading of the file tells them apart. */
async function isGitsOwnDraft(scratch: Scratch, texts: Versions<string>, onDisk: string): Promise<boolean> {
  const marker = /^([<|=>])\1{6,}(?: .*)?/gm;
  if (!versions.some((version) => texts[version].match(marker))) return false;
  for (const style of conflictStyles) {
    const draft = await mergeWithMarkers(scratch, texts, style);
    if (draft.replace(marker, '$1') === onDisk.replace(marker, '$1')) return true;
  }
  return false;
}

export function unitsOf(bytes: Buffer, encoding: Encoding): string {
  return (isUtf16(encoding) ? Buffer.from(decodeExactly(bytes, encoding)) : bytes).toString('latin1');
}

export function bytesOfUnits(units: string, encoding: Encoding): Buffer {
  const bytes = Buffer.from(units, 'latin1');
  return isUtf16(encoding) ? encodeExactly(bytes.toString('utf8'), encoding) : bytes;
}

export function textOfUnits(units: string, encoding: Encoding): string {
  return decodeExactly(bytesOfUnits(units, encoding), encoding);
}

export function unitsOfText(text: string, encoding: Encoding): string {
  return unitsOf(encodeExactly(text, encoding), encoding);
}
