import { once } from 'node:events';
import type { Oid } from '../../model/git/oid';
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
