import type { ObjectStore } from '../git/objects/store';
import { Memo } from '../model/collections/memo';
import type { Oid } from '../model/git/oid';
import { startBytes } from './files';

const starts = new Memo<Buffer>(50_000);

/** The first bytes of a stored file. Each version is read once, whatever its names. */
export function startOf(store: ObjectStore, oid: Oid): Promise<Buffer> {
  return starts.get(oid, () => store.start(oid, startBytes));
}
