// From Node 23 on, `rmSync` goes through C++'s library, which on Windows stumbles over read-only files and over names
// outside ASCII. `unlink` copes with both.
import { chmodSync, lstatSync, readdirSync, rmdirSync, unlinkSync } from 'node:fs';
import { sep, toNamespacedPath } from 'node:path';
import { systemCode } from '../model/refusals/refusal';
import { patiently } from './patience';

const isWindows = process.platform === 'win32';
/** What goes by the folder is temporary, and what stays is cleared away by a later start. */
const folderPatienceMs = isWindows ? 700 : 0;

function unlessGone(remove: () => void): void {
  try {
    remove();
  } catch (error) {
    if (systemCode(error) !== 'ENOENT' && systemCode(error) !== 'ENOTDIR') throw error;
  }
}

/** Removes a file or a link, if it is there. */
export function removeFile(file: string | Buffer): void {
  unlessGone(() => (isWindows ? patiently(String(file), () => unlinkSync(file)) : unlinkSync(file)));
}

/** Removes a folder with all that it holds, if it is there. It follows no link. */
export function removeFolder(folder: string): void {
  // As bytes, since a name need not be UTF-8.
  const path = Buffer.from(toNamespacedPath(folder));
  patiently(folder, () => unlessGone(() => removeEntry(path)), folderPatienceMs);
}

function removeEntry(path: Buffer): void {
  const stat = lstatSync(path);
  if (!stat.isDirectory()) return unlinkSync(path);
  // Windows keeps a folder that is marked read-only, and other systems what it holds.
  if (isWindows || (stat.mode & 0o700) !== 0o700) chmodSync(path, 0o700);
  for (const name of readdirSync(path, { encoding: 'buffer' })) {
    const inner = Buffer.concat([path, Buffer.from(sep), name]);
    unlessGone(() => removeEntry(inner));
  }
  rmdirSync(path);
}
