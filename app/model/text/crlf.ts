/**
 * `crlf` is text that Git converts. `stray-cr` has CRLF and also a CR on its own, `double-cr` has CR CR LF, and `odd`
 * has CRLF among many control characters: Git takes those three for binary, unless told otherwise.
 */
export type Endings = 'no-crlf' | 'binary' | 'crlf' | 'stray-cr' | 'double-cr' | 'odd';

const [cr, lf] = [13, 10];
/** A CR, and the control characters but for backspace, tab, LF, form feed and escape. */
const suspicious = [...Array(32).keys(), 127].filter((byte) => ![8, 9, lf, 12, 27].includes(byte));

/** Follows `gather_stats` and `convert_is_binary` in Git's convert.c. */
export function endingsOf(data: Buffer): Endings {
  if (!data.includes(cr)) return 'no-crlf';
  if (data.includes(0)) return 'binary';
  let [pairs, strays, breaks, controls] = [0, 0, 0, 0];
  for (let at = 0; at < data.length; at++) {
    const byte = data[at] ?? 0;
    if (byte >= 32) {
      if (byte === 127) controls++;
    } else if (byte === lf) breaks++;
    else if (byte !== cr) {
      if (byte !== 9 && byte !== 8 && byte !== 12 && byte !== 27) controls++;
    } else if (data[at + 1] === lf) pairs++;
    else strays++;
  }
  if (!pairs) return 'no-crlf';
  if (strays) return data.includes('\r\r\n') ? 'double-cr' : 'stray-cr';
  const printable = data.length - pairs - breaks - controls;
  const endMark = data.at(-1) === 26 ? 1 : 0;
  return printable >> 7 < controls - endMark ? 'odd' : 'crlf';
}

/** CR CR LF stays even in a file marked as text: each run would take one more CR from it. */
export function converts(endings: Endings, treatment: string | null): boolean {
  if (endings === 'crlf') return treatment !== null;
  return treatment === 'text' && (endings === 'stray-cr' || endings === 'odd');
}

/** For a file that has CRLF and no NUL. Null where it must stay as it is. */
export function withLf(data: Buffer, treatment: string): Buffer | null {
  const converted = withoutCrBeforeLf(data);
  // Nearly every file has none of these, which is far quicker to find out than to count.
  const isPlain = !suspicious.some((byte) => converted.includes(byte));
  return isPlain || converts(endingsOf(data), treatment) ? converted : null;
}

function withoutCrBeforeLf(data: Buffer): Buffer {
  const converted = Buffer.allocUnsafe(data.length);
  const [from, to] = [viewOf(data), viewOf(converted)];
  let [at, length] = [0, 0];
  while (at < data.length) {
    // Four bytes a turn, while none of them is a CR: the sum has a byte's top bit set only if some byte is zero.
    for (; at + 4 < data.length; at += 4, length += 4) {
      const word = from.getInt32(at, true);
      const crAsZero = word ^ 0x0d0d0d0d;
      if ((crAsZero - 0x01010101) & ~crAsZero & 0x80808080) break;
      to.setInt32(length, word, true);
    }
    for (; at < data.length && data[at] !== cr; at++) converted[length++] = data[at] ?? 0;
    if (at < data.length && data[++at] !== lf) converted[length++] = cr;
  }
  return converted.subarray(0, length);
}

const viewOf = (data: Buffer): DataView => new DataView(data.buffer, data.byteOffset, data.length);

/** How `git add` treats a file's line endings: converts them, converts them if it looks like text, or leaves them. */
export function treatmentOf(attributes: {
  text: string;
  crlf: string;
  eol: string;
  autocrlf: boolean;
}): 'text' | 'auto' | null {
  for (const value of [attributes.text, attributes.crlf]) {
    if (value === 'set' || value === 'input') return 'text';
    if (value === 'auto') return 'auto';
    if (value === 'unset') return null;
  }
  if (attributes.eol === 'lf' || attributes.eol === 'crlf') return 'text';
  return attributes.autocrlf ? 'auto' : null;
}
