import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';

export interface DecodedText {
  text: string;
  encoding: string;
}

/** Decodes a file for reading, or gives null for a binary one. */
export function decodeText(bytes: Buffer): DecodedText | null {
  const encoding = detectEncoding(bytes);
  return encoding ? { text: iconv.decode(bytes, encoding), encoding } : null;
}

function detectEncoding(bytes: Buffer): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'UTF-16LE';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'UTF-16BE';
  if (bytes.subarray(0, 8000).includes(0)) return null;
  if (isUtf8(bytes)) return 'UTF-8';
  const [best] = analyse(bytes.subarray(0, 65536));
  const trusted = best && best.confidence >= 50 && !best.name.startsWith('ISO-8859') && iconv.encodingExists(best.name);
  return trusted ? best.name : 'Windows-1252';
}
