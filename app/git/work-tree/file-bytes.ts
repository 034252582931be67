import { chmodSync, createWriteStream, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { asOid, type Oid } from '../../model/git/oid';
import { limits } from '../../model/refusals/limits';
import { diskPath } from '../../system/disk-path';
import type { ObjectStore } from '../objects/store';
import { finished } from '../run/git';
import type { Disk } from './disk';

// A file's very bytes as a blob: no filter or line-ending setting has a say in either direction.

/** The id of a regular file's bytes. With `keep`, the store has them afterwards. */
export async function hashBytes(store: ObjectStore, disk: Disk, path: string, keep = false): Promise<Oid> {
  const file = diskPath(disk.root, path);
  if ((disk.stat(path)?.size ?? 0) > limits.fileBytes) {
    const args = ['hash-object', '--no-filters', ...(keep ? ['-w'] : []), '--', file.toString()];
    return asOid(await (await store.git()).text(args));
  }
  if (!keep) return store.hash('blob', readFileSync(file));
  await store.flushIfFull();
  return store.write('blob', readFileSync(file));
}

export async function writeBytes(
  store: ObjectStore,
  oid: Oid,
  folder: string,
  path: string,
  permissions?: number,
): Promise<void> {
  const file = diskPath(folder, path);
  mkdirSync(diskPath(folder, posix.dirname(path)), { recursive: true });
  if (((await store.info(oid))?.size ?? 0) > limits.fileBytes) {
    const args = ['cat-file', 'blob', oid];
    const child = (await store.git()).spawn(args);
    await Promise.all([pipeline(child.stdout, createWriteStream(file)), finished(child, args)]);
  } else writeFileSync(file, await store.blob(oid));
  if (permissions !== undefined) chmodSync(file, permissions);
}
