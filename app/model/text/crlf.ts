/**
 * `crlf` is text that Git converts. `stray-cr` has CRLF and also a CR on its own, `double-cr` has CR CR LF, and `odd`
 * has CRLF among many control characters: Git takes those three for binary, unless told otherwise.
 */
export type Endings = 'no-crlf' | 'binary' | 'crlf' | 'stray-cr' | 'double-cr' | 'odd';

const [cr, lf] = [13, 10];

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

export function withLf(data: Buffer): Uint8Array {
  const converted = new Uint8Array(data.length);
  let length = 0;
  for (let at = 0; at < data.length; at++) {
    const byte = data[at] ?? 0;
    if (byte !== cr || data[at + 1] !== lf) converted[length++] = byte;
  }
  return converted.subarray(0, length);
}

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
