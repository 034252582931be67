import { type Entry, isFile } from '../../model/git/oid';
import type { ObjectStore } from './store';

const largestCompared = 16 << 20;

/** Whether a file's second version is its first with LF for CRLF, and nothing else. */
export async function lostItsCrlf(store: ObjectStore, from: Entry, to: Entry): Promise<boolean> {
  if (!isFile(from) || !isFile(to)) return false;
  const [before = 0, after = 0] = (await Promise.all([store.info(from.oid), store.info(to.oid)])).map(
    (info) => info?.size,
  );
  if (!after || after >= before || before > Math.min(2 * after, largestCompared)) return false;
  const [old, now] = await Promise.all([store.blob(from.oid), store.blob(to.oid)]);
  return old.toString('latin1').replaceAll('\r\n', '\n') === now.toString('latin1');
}
