import { once } from 'node:events';
import type { Oid } from '../../model/git/oid';
import { limits, megabytes, tooLarge } from '../../model/refusals/limits';
import { show } from '../../model/text/show';
import type { ObjectStore } from './store';

const large = 8 << 20;

/** Whether a blob is large and has a NUL near its start, which settles that it is binary without reading the rest. */
export async function isLargeBinary(store: ObjectStore, blob: Oid): Promise<boolean> {
  if (((await store.info(blob))?.size ?? 0) < large) return false;
  const child = (await store.git()).spawn(['cat-file', 'blob', blob]);
  const closed = once(child, 'close');
  child.stdin.end();
  child.stderr.resume();
  let [read, found] = [0, false];
  // Leaving the loop closes the pipe, which ends Git.
  for await (const chunk of child.stdout) {
    if (!Buffer.isBuffer(chunk) || (found = chunk.includes(0)) || (read += chunk.length) >= large) break;
  }
  await closed;
  return found;
}

/** A file's bytes, or null for a large binary. A text too large to hold is refused by name. */
export async function readUnlessLargeBinary(store: ObjectStore, blob: Oid, path: string): Promise<Buffer | null> {
  const size = (await store.info(blob))?.size ?? 0;
  if (size >= large && (await isLargeBinary(store, blob))) return null;
  if (size <= limits.fileBytes) return store.blob(blob);
  throw tooLarge(
    `This needs to look inside ${show(path)}, a text of ${megabytes(size)}, and reads at most ${megabytes(limits.fileBytes)}`,
    'Remove that file with another rule, or mark it "-text" in .git/info/attributes.',
  );
}
