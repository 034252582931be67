import { isAscii, isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { Refusal } from '../../model/refusals/refusal';
import { isEncoding, isUtf16, type Encoding } from '../../model/text/encoding-names';
import { keepEndings, splitLines } from '../../model/text/lines';
import { markedUtf16 } from './unicode';

export interface DecodedText {
  text: string;
  encoding: Encoding;
}

/** Decodes a file for reading, or gives null for a binary one. */
export function decodeText(bytes: Buffer): DecodedText | null {
  const encoding = detectEncoding(bytes);
  return encoding ? { text: iconv.decode(bytes, encoding), encoding } : null;
}

/** Null for a binary file. */
export function detectEncoding(bytes: Buffer): Encoding | null {
  const marked = markedUtf16(bytes);
  if (marked) return marked;
  if (bytes.subarray(0, 8000).includes(0)) return null;
  if (isUtf8(bytes) || bytes.toString('latin1', 0, 3) === '\xef\xbb\xbf') return 'UTF-8';
  return guessCodePage(bytes);
}

// Source code is nearly all ASCII, which drowns a statistical guess. So judge only by the rest.
function guessCodePage(bytes: Buffer): Encoding {
  const runs = (bytes.toString('latin1').match(/(?:[\x80-\xff]+[@-~]?)+/g) ?? []).slice(0, 4000);
  const sample = Buffer.from(runs.join(' '), 'latin1');
  const reads = (encoding: Encoding): boolean => !iconv.decode(sample, encoding).includes('\ufffd');
  const japanese = /[\u3041-\u30ff][\u3041-\u30ff\u4e00-\u9fff]|[\u4e00-\u9fff][\u3041-\u30ff]/;
  if (reads('Shift-JIS') && japanese.test(iconv.decode(sample, 'Shift-JIS'))) return 'Shift-JIS';
  // Accents and signs come singly. Whole words of high bytes mean another script.
  if (!runs.some((run) => /[\x80-\xff]{4}/.test(run) && !/(.)\1\1/.test(run))) return 'Windows-1252';
  const aliases: Record<string, string> = { Shift_JIS: 'Shift-JIS', GB18030: 'GBK' };
  const guesses = analyse(sample).flatMap(({ name, confidence }) => {
    const known = aliases[name] ?? name.replace('windows', 'Windows');
    return isEncoding(known) && !known.startsWith('UTF') && reads(known) ? [{ known, confidence }] : [];
  });
  const [best] = guesses;
  if (best && best.confidence > 50) return best.known;
  if (runs.every((run) => /^(?:[\xa1-\xf7][\xa1-\xfe]|[@-~])+$/.test(run))) return 'GBK';
  if (runs.every((run) => /^[@-~\x85\x96\x97\xa8\xab\xb0\xb8\xb9\xbb\xc0-\xff]+$/.test(run))) return 'Windows-1251';
  return reads('GBK') ? 'GBK' : 'Windows-1252';
}

// A byte that the encoding cannot carry there and back stands as a private-use character. Lone surrogates would be
// the usual choice, but editors and clipboards replace those.
const firstStandIn = 0xf700;
const standIn = /([\uf700-\uf7ff])/;

/** Decodes for editing: `encodeExactly` gives the same bytes again, whatever they are. A byte-order mark stays. */
export function decodeExactly(bytes: Buffer, encoding: Encoding): string {
  if (!isUtf16(encoding) && isAscii(bytes)) return bytes.toString('latin1');
  const whole = faithful(bytes, encoding);
  if (whole !== null) return whole;
  const unit = isUtf16(encoding) ? 2 : 1;
  let text = '';
  for (let at = 0; at < bytes.length;) {
    let piece: string | null = unit === 1 && bytes.readUInt8(at) < 0x80 ? bytes.toString('latin1', at, at + 1) : null;
    let size = piece === null ? 0 : 1;
    while (piece === null && size < 4) piece = faithful(bytes.subarray(at, at + (size += unit)), encoding);
    if (piece === null) size = unit;
    text += piece ?? String.fromCharCode(...Array.from(bytes.subarray(at, at + unit), (byte) => firstStandIn + byte));
    at += size;
  }
  return text;
}

function faithful(bytes: Buffer, encoding: Encoding): string | null {
  const text = iconv.decode(bytes, encoding, { stripBOM: false });
  const doubtful =
    standIn.test(text) || /\p{Cs}/u.test(text) || (!encoding.startsWith('UTF') && text.includes('\ufffd'));
  return !doubtful && iconv.encode(text, encoding).equals(bytes) ? text : null;
}

/** Characters that the encoding lacks become "?": check with `requireFit` first. */
export function encodeExactly(text: string, encoding: Encoding): Buffer {
  const pieces = text.split(standIn);
  return Buffer.concat(
    pieces.map((piece, n) => (n % 2 ? Buffer.of(piece.charCodeAt(0) - firstStandIn) : iconv.encode(piece, encoding))),
  );
}

/** Refuses a text with a character that the encoding cannot store, naming it and its line. */
export function requireFit(text: string, encoding: Encoding, isWholeFile = true): void {
  for (const character of new Set(text.match(/[^\0-\x7f\uf700-\uf7ff]/gu))) {
    if (faithful(iconv.encode(character, encoding), encoding) === character) continue;
    const line = splitLines(text.slice(0, text.indexOf(character))).length;
    throw new Refusal(
      'does-not-fit',
      `${isWholeFile ? `Line ${line}` : 'The text'} has the character “${character}”, which ${encoding} cannot store.`,
      'Replace that character. Respin never converts a file, because that would change its other bytes.',
    );
  }
}

/** The bytes of a file after an editor changed its text. Every byte outside the edit stays as it was. */
export function editedBytes(original: Buffer, encoding: Encoding, edited: string): Buffer {
  const text = keepEndings(decodeExactly(original, encoding), edited);
  requireFit(text, encoding);
  return encodeExactly(text, encoding);
}
