import {
  closeSync,
  chmodSync,
  copyFileSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import type { Git } from '../git/git';
import { renamePatiently } from '../rename';
import type { Oid } from './oid';

/** Git sees a pack once its index is there, so that comes last. */
const endings = ['pack', 'idx'];

/** Packs the scratch objects that `tips` reach and `known` do not, and puts that pack among the repository's objects. */
export async function publishPack<T>(
  scratchGit: Git,
  scratchFolder: string,
  objectsFolder: string,
  tips: Oid[],
  known: Oid[],
  meanwhile: () => Promise<T>,
): Promise<T> {
  const args = [
    'pack-objects',
    '--revs',
    '--local',
    // A partial clone need not fetch a file just to carry it along.
    '--missing=allow-promisor',
    '--non-empty',
    '--window=0',
    '--compression=1',
    '-q',
    join(scratchFolder, 'outgoing'),
  ];
  const input = [...tips, ...known.map((oid) => `^${oid}`), ''].join('\n');
  const folder = join(objectsFolder, 'pack');
  const outgoing = (id: string, ending: string): string => join(scratchFolder, `outgoing-${id}.${ending}`);
  const packing = scratchGit.lines(args, { input, config: { 'pack.writeReverseIndex': 'false' } });
  const condition = meanwhile();
  // Neither may still be writing when the other's failure is cleared up.
  const [packed, met] = await Promise.allSettled([packing, condition]);
  if (packed.status === 'fulfilled' && met.status === 'rejected') {
    for (const id of packed.value) for (const ending of endings) rmSync(outgoing(id, ending), { force: true });
  }
  const result = await condition;
  // With nothing new there is no pack.
  for (const id of await packing) {
    mkdirSync(folder, { recursive: true });
    // Kept from a `git gc` that is under way, until refs lead to it.
    const keep = join(folder, `pack-${id}.keep`);
    if (!existsSync(keep)) writeMark(keep, join(folder, `tmp_keep_${id}`));
    for (const ending of endings) {
      const source = outgoing(id, ending);
      copyDurably(source, join(folder, `pack-${id}.${ending}`), join(folder, `tmp_${ending}_${id}`));
      rmSync(source, { force: true });
    }
  }
  return result;
}

/** Whole or not at all: without its text it would pass for the user's own, and keep the pack for ever. */
function writeMark(keep: string, partial: string): void {
  try {
    writeFileSync(partial, 'respin\n');
    renamePatiently(partial, keep);
  } finally {
    rmSync(partial, { force: true });
  }
}

/** `git gc` clears away a `partial` that a crash leaves, since its name is that of Git's own temporary files. */
function copyDurably(source: string, target: string, partial: string): void {
  // A pack is named after its content.
  if (existsSync(target)) return;
  try {
    rmSync(partial, { force: true });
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
    rmSync(partial, { force: true });
  }
}
