import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { largestPointer, lfsIdIn } from '../../model/git/lfs-pointer';
import { asOid, type Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import { removeFile } from '../../system/remove';
import { renamePatiently } from '../../system/rename';
import { inBatches } from '../objects/batches';
import type { Config } from './config';
import type { Repository } from './repository';

/** Where Git LFS keeps a repository's content. */
export function lfsFolder({ location }: Repository, config: Config): string {
  return resolve(location.commonDir, config.get('lfs.storage') ?? 'lfs', 'objects');
}

export const lfsFile = (folder: string, id: string): string => join(folder, id.slice(0, 2), id.slice(2, 4), id);

/** The content that the pointers in these commits, and in their history, stand for. */
export async function lfsContentOf({ store }: Repository, tips: Oid[], call: CallContext): Promise<string[]> {
  const filters = [`--filter=blob:limit=${largestPointer}`, '--filter=object:type=blob', '--filter-provided-objects'];
  const args = ['rev-list', '--objects', '--no-object-names', ...filters, '--stdin'];
  const small = await (await store.git()).lines(args, { input: `${tips.join('\n')}\n`, signal: call.signal });
  const ids = await inBatches(store, small, call, 'Looking for files in Git LFS', async (blob) => {
    return lfsIdIn((await store.blob(asOid(blob))).toString('latin1')) ?? [];
  });
  return [...new Set(ids.flat())];
}

/** Copies what one store has and the other lacks. Content that is not what its name says is left out. */
export async function copyLfsContent(from: string, to: string, ids: readonly string[]): Promise<void> {
  for (const id of ids) {
    const [source, target] = [lfsFile(from, id), lfsFile(to, id)];
    if (existsSync(target) || !existsSync(source)) continue;
    mkdirSync(dirname(target), { recursive: true });
    const [partial, hash] = [`${target}.partial`, createHash('sha256')];
    try {
      await pipeline(
        createReadStream(source).on('data', (chunk) => hash.update(chunk)),
        createWriteStream(partial),
      );
      if (hash.digest('hex') === id) renamePatiently(partial, target);
    } finally {
      removeFile(partial);
    }
  }
}

/** Gives the content's id. */
export function writeLfsContent(folder: string, content: Buffer): string {
  const id = createHash('sha256').update(content).digest('hex');
  mkdirSync(dirname(lfsFile(folder, id)), { recursive: true });
  writeFileSync(lfsFile(folder, id), content);
  return id;
}
