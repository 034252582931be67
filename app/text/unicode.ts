import { isUtf8 } from 'node:buffer';

/** UTF-8, or UTF-16 with its byte-order mark, as PowerShell saves it. Null for anything else. A mark stays. */
export function unicodeText(bytes: Buffer): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le');
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    const swapped = Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16();
    return swapped.toString('utf16le');
  }
  return isUtf8(bytes) ? bytes.toString('utf8') : null;
}
