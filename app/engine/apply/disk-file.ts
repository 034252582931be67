import type { ObjectStore } from '../../git/objects/store';
import type { Disk } from '../../git/work-tree/disk';
import { hashBytes } from '../../git/work-tree/file-bytes';
import { type Entry, isFile, sameEntry } from '../../model/git/oid';
import { limits } from '../../model/refusals/limits';
import type { DiskFile } from '../journal/schema';

const lfsPointer = /^version https:\/\/git-lfs\S+\n/;
const largestPointer = 1024;

/** A file exactly as it lies on disk. `entry` is what `git add` makes of it. */
export async function readDiskFile(store: ObjectStore, disk: Disk, path: string, entry: Entry): Promise<DiskFile> {
  const stats = disk.stat(path);
  if (!stats?.isFile()) return { entry, bytes: entry.oid, permissions: 0 };
  return { entry, bytes: await hashBytes(store, disk, path), permissions: Number(stats.mode) & 0o777 };
}

export function sameBytes(a: DiskFile | null, b: DiskFile | null): boolean {
  return a?.bytes === b?.bytes && a?.entry.mode === b?.entry.mode;
}

/** Whether the file is a committed one, as it is, with CRLF, or fetched by Git LFS. Then it needs no copy. */
export async function isCheckoutOf(store: ObjectStore, file: DiskFile, committed: Entry | null): Promise<boolean> {
  if (file.bytes === committed?.oid) return true;
  if (!sameEntry(file.entry, committed)) return false;
  const size = (await store.info(file.entry.oid))?.size ?? Infinity;
  if (size <= largestPointer && lfsPointer.test((await store.blob(file.entry.oid)).toString('latin1'))) return true;
  return (await withCrlf(store, file)) !== null;
}

/** Whether a file with CRLF becomes the other when its lines end in LF. */
export async function isSameWithLf(store: ObjectStore, file: Entry, other: Entry): Promise<boolean> {
  if (!isFile(file) || file.mode !== other.mode || file.oid === other.oid) return false;
  if (((await store.info(file.oid))?.size ?? Infinity) > limits.fileBytes) return false;
  const text = (await store.blob(file.oid)).toString('latin1');
  return store.hash('blob', Buffer.from(text.replaceAll('\r\n', '\n'), 'latin1')) === other.oid;
}

/** Makes the store hold a recorded file's bytes, if it can. If not, a checkout of its entry gives them. */
export async function recoverBytes(store: ObjectStore, file: DiskFile): Promise<boolean> {
  if (!isFile(file.entry)) return false;
  if (await store.info(file.bytes)) return true;
  const bytes = await withCrlf(store, file);
  if (bytes) store.write('blob', bytes);
  await store.flushIfFull();
  return bytes !== null;
}

/** The file's bytes, if they are just those of its entry with CRLF. */
async function withCrlf(store: ObjectStore, { entry, bytes }: DiskFile): Promise<Buffer | null> {
  if (((await store.info(entry.oid))?.size ?? Infinity) > limits.fileBytes / 2) return null;
  const converted = Buffer.from((await store.blob(entry.oid)).toString('latin1').replace(/\r?\n/g, '\r\n'), 'latin1');
  return store.hash('blob', converted) === bytes ? converted : null;
}
