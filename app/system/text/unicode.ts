import { isUtf8 } from 'node:buffer';
import { fromRaw, toRaw } from './raw';

/** The kind of UTF-16 that the first two bytes announce, if they do. */
export function markedUtf16(bytes: Buffer): 'UTF-16LE' | 'UTF-16BE' | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'UTF-16LE';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'UTF-16BE' : null;
}

/** UTF-8, or UTF-16 with its byte-order mark, as PowerShell saves it. Null for anything else. A mark stays. */
export function unicodeText(bytes: Buffer): string | null {
  const marked = markedUtf16(bytes);
  if (!marked) return isUtf8(bytes) ? bytes.toString('utf8') : null;
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (marked === 'UTF-16BE' ? units.swap16() : units).toString('utf16le');
}

/** A raw string, or the characters of UTF-16 with its byte-order mark. `bytesLike` gives the same bytes again. */
export function rawOrUtf16(bytes: Buffer): string {
  return (utf16Of(bytes) && unicodeText(bytes)) ?? toRaw(bytes);
}

/** A text that was read from `original` with `rawOrUtf16`, and perhaps changed. */
export function bytesLike(original: Buffer, text: string): Buffer {
  const marked = utf16Of(original);
  if (!marked) return fromRaw(text);
  return marked === 'UTF-16BE' ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, 'utf16le');
}

const utf16Of = (bytes: Buffer): ReturnType<typeof markedUtf16> => (bytes.length % 2 ? null : markedUtf16(bytes));
