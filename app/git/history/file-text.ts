import { modes, type Entry } from '../../model/git/oid';
import { decodeText } from '../../system/text/encoding';
import type { ObjectStore } from '../objects/store';

export type FileText =
  | { kind: 'text'; text: string; encoding: string; lineEndings: 'LF' | 'CRLF' | 'mixed' | null }
  | { kind: 'binary' | 'large'; size: number };

const largestShown = 5 << 20;

/** A file of a commit, decoded to be read. */
export async function fileText(store: ObjectStore, entry: Entry): Promise<FileText> {
  if (entry.mode === modes.submodule) {
    return { kind: 'text', text: `Submodule at commit ${entry.oid}\n`, encoding: 'UTF-8', lineEndings: null };
  }
  const size = (await store.info(entry.oid))?.size ?? 0;
  if (size > largestShown) return { kind: 'large', size };
  const decoded = decodeText(await store.blob(entry.oid));
  if (!decoded) return { kind: 'binary', size };
  const [crlf, lf] = [decoded.text.includes('\r\n'), /(?<!\r)\n/.test(decoded.text)];
  const lineEndings = crlf && lf ? 'mixed' : crlf ? 'CRLF' : lf ? 'LF' : null;
  return { kind: 'text', text: decoded.text, encoding: decoded.encoding, lineEndings };
}
