import { asOid, type Oid } from '../../model/git/oid';
import type { ObjectStore } from './store';

/** The blob that `git add` would make of these bytes at this path. */
export async function blobAt(store: ObjectStore, path: string, bytes: Buffer): Promise<Oid> {
  const options = { input: bytes, config: { 'core.safecrlf': 'false' } };
  return asOid(await (await store.git()).text(['hash-object', '-w', '--stdin', `--path=${path}`], options));
}
