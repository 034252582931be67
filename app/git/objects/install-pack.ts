import {
  chmodSync,
  closeSync,
  copyFileSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { removeFile } from '../../system/remove';
import { renamePatiently } from '../../system/rename';

/** Git sees a pack once its index is there, so that comes last. */
const endings = ['pack', 'idx'];

/** Copies a pack, given by its path less the ending, to the repository's objects. */
export function installPack(pack: string, objectsFolder: string): void {
  const id = pack.slice(pack.lastIndexOf('-') + 1);
  const folder = join(objectsFolder, 'pack');
  mkdirSync(folder, { recursive: true });
  // Kept from a `git gc` that is under way, until refs lead to it.
  const keep = join(folder, `pack-${id}.keep`);
  if (!existsSync(keep)) writeMark(keep, join(folder, `tmp_keep_${id}`));
  for (const ending of endings)
    copyDurably(`${pack}.${ending}`, join(folder, `pack-${id}.${ending}`), join(folder, `tmp_${ending}_${id}`));
}

export function discardPack(pack: string): void {
  for (const ending of endings) removeFile(`${pack}.${ending}`);
}

/** Whole or not at all: without its text it would pass for the user's own, and keep the pack for ever. */
function writeMark(keep: string, partial: string): void {
  try {
    writeFileSync(partial, 'respin\n');
    renamePatiently(partial, keep);
  } finally {
    removeFile(partial);
  }
}

/** `git gc` clears away a `partial` that a crash leaves, since its name is that of Git's own temporary files. */
function copyDurably(source: string, target: string, partial: string): void {
  // A pack is named after its content.
  if (existsSync(target)) return;
  try {
    removeFile(partial);
    copyFileSync(source, partial);
    // Packs are read-only, and Windows syncs only a file that is open for writing.
    chmodSync(partial, 0o600);
    const handle = openSync(partial, 'r+');
    try {
      fsyncSync(handle);
    } finally {
      closeSync(handle);
    }
    chmodSync(partial, statSync(source).mode);
    renamePatiently(partial, target);
  } finally {
    removeFile(partial);
  }
}
