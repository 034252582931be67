import { isUtf8 } from 'node:buffer';

/**
 * Paths, ref names, messages and identities are bytes. Respin holds them as *raw strings*: valid UTF-8 reads as
 * itself, and each other byte becomes a lone surrogate, U+DC80 to U+DCFF. That is lossless, and survives JSON.
 */
export function toRaw(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const start = at;
    while ((bytes[at] ?? 0x80) < 0x80) at++;
    text += bytes.toString('latin1', start, at);
    const lead = bytes[at];
    if (lead === undefined) break;
    const sequence = bytes.subarray(at, at + (lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4));
    const valid = isUtf8(sequence);
    text += valid ? sequence.toString('utf8') : String.fromCharCode(0xdc00 + lead);
    at += valid ? sequence.length : 1;
  }
  return text;
}

// With the `u` flag, half of a surrogate pair does not match.
const strayByte = /([\udc80-\udcff])/u;

export function fromRaw(text: string): Buffer {
  if (!strayByte.test(text)) return Buffer.from(text, 'utf8');
  const parts = text.split(strayByte);
  return Buffer.concat(parts.map((part, n) => (n % 2 ? Buffer.of(part.charCodeAt(0) - 0xdc00) : Buffer.from(part))));
}

/** The records of Git's `-z` output. */
export function splitRecords(output: Buffer): string[] {
  return toRaw(output).split('\0').slice(0, -1);
}

/** Input for Git's `-z --stdin`. */
export function joinRecords(records: Iterable<string>): Buffer {
  return fromRaw(Array.from(records, (record) => `${record}\0`).join(''));
}
