import { isAscii, isUtf8 } from 'node:buffer';
import { mapVersions, versions, type Versions } from '../../model/conflict/region';
import { Unreadable } from './item';

export const largestProject = 8 << 20;

/** `latin1` stands for any code page: it keeps each byte, whatever that means. */
type Coding = 'utf8' | 'latin1' | 'utf16le' | 'utf16be';

interface Decoded {
  text: string;
  /** Null for plain ASCII, which goes with UTF-8 and with every code page. */
  coding: Coding | null;
  hasBom: boolean;
}

export function decodeProject(bytes: Buffer): Decoded {
  if (bytes.length > largestProject) throw new Unreadable(`is larger than ${largestProject >> 20} MiB`);
  const start = bytes.toString('hex', 0, 3);
  if (/^(fffe|feff)/.test(start)) {
    if (bytes.length % 2) throw new Unreadable('ends in the middle of a character');
    const coding = start.startsWith('fffe') ? 'utf16le' : 'utf16be';
    const units = coding === 'utf16le' ? bytes : Buffer.from(bytes).swap16();
    return { text: units.toString('utf16le', 2), coding, hasBom: true };
  }
  const hasBom = start === 'efbbbf';
  const rest = bytes.subarray(hasBom ? 3 : 0);
  const coding = isUtf8(rest) ? 'utf8' : 'latin1';
  return { text: rest.toString(coding), coding: isAscii(rest) ? null : coding, hasBom };
}

/** Three versions as texts with like line endings, and the way back to bytes for what is made of them. */
export function inCommonForm(files: Versions<Decoded>): { texts: Versions<string>; encode(text: string): Buffer } {
  const codings = new Set([files.placed.coding, files.applied.coding]);
  if (![...codings].some((coding) => coding?.startsWith('utf16'))) codings.delete(null);
  if (codings.size > 1) throw new Unreadable('is saved in a different encoding on each side');
  const [coding] = codings;
  const newer = <T>({ base, placed, applied }: Versions<T>): T => (placed === base ? applied : placed);
  const hasBom = newer(mapVersions((version) => files[version].hasBom));
  const endings = mapVersions((version) => endingOf(files[version].text));
  const ending = newer(endings);
  const differ = versions.some((version) => endings[version] !== ending);
  return {
    texts: mapVersions((version) => {
      const { text } = files[version];
      return differ && ending && endings[version] ? text.replace(/\r?\n/g, ending) : text;
    }),
    encode(text) {
      if (coding === 'utf16le') return Buffer.from(`\ufeff${text}`, coding);
      if (coding === 'utf16be') return Buffer.from(`\ufeff${text}`, 'utf16le').swap16();
      return Buffer.concat([Buffer.from(hasBom ? '\ufeff' : ''), Buffer.from(text, coding ?? 'utf8')]);
    },
  };
}

/** Null if there is not just one kind. */
function endingOf(text: string): string | null {
  const [hasCrlf, hasLf] = [text.includes('\r\n'), /(?<!\r)\n/.test(text)];
  if (hasCrlf === hasLf) return null;
  return hasCrlf ? '\r\n' : '\n';
}
