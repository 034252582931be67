import type { FileChange } from '../../model/git/changes';
import { modes, type Oid } from '../../model/git/oid';
import type { ObjectStore } from '../objects/store';

const mostBytes = 16 * 2 ** 20;

/** The paths of text files in which nothing changes but CRLF to LF or back. A huge file counts as really changed. */
export async function lineEndingChanges(
  store: ObjectStore,
  changes: readonly FileChange[],
  signal?: AbortSignal,
): Promise<string[]> {
  const textOf = async (oid: Oid): Promise<string | null> => {
    if (((await store.info(oid))?.size ?? Infinity) > mostBytes) return null;
    const bytes = await store.blob(oid);
    return bytes.includes(0) ? null : bytes.toString('latin1').replaceAll('\r\n', '\n');
  };
  const paths: string[] = [];
  for (const { path, from, to } of changes) {
    signal?.throwIfAborted();
    if (!from || from.mode !== to?.mode || (to.mode !== modes.file && to.mode !== modes.executable)) continue;
    const [before, after] = await Promise.all([textOf(from.oid), textOf(to.oid)]);
    if (before !== null && before === after) paths.push(path);
  }
  return paths;
}
