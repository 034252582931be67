import { LRUCache } from 'lru-cache';
import type { ConflictFile } from '../../model/conflict/conflict';
import { lineFlags, renormalizes } from '../../model/conflict/merge-options';
import { mapVersions, versions } from '../../model/conflict/region';
import { isFile, type Oid } from '../../model/git/oid';
import type { Merger } from '../merge/merger';
import type { NotText, TextMerge } from '../merge/text-merge';

const caches = new WeakMap<Merger, LRUCache<string, TextMerge | NotText>>();

/** Merges a file's three blobs under the merger's options. `tree` is the one whose attributes count. */
export async function mergeBlobs(merger: Merger, file: ConflictFile, tree: Oid | null): Promise<TextMerge | NotText> {
  const cache = caches.get(merger) ?? new LRUCache<string, TextMerge | NotText>({ maxSize: 64 << 20, sizeCalculation });
  caches.set(merger, cache);
  const normalizeAs = renormalizes(merger.options.flags) ? tree : null;
  const key = JSON.stringify([file, normalizeAs]);
  const merge = cache.get(key) ?? (await read(merger, file, normalizeAs));
  cache.set(key, merge);
  return merge;
}

function sizeCalculation(merge: TextMerge | NotText): number {
  return 100 + (typeof merge === 'string' ? 0 : 4 * merge.texts.placed.length);
}

async function read(merger: Merger, file: ConflictFile, normalizeAs: Oid | null): Promise<TextMerge | NotText> {
  const { store, scratch } = merger.repository;
  // It brings the tables of code pages, which are slow to load, and which a plan without conflicts never needs.
  const { mergeFile, mostBytes } = await import('../merge/text-merge');
  const contents = mapVersions((): Buffer => Buffer.alloc(0));
  for (const version of versions) {
    const entry = file[version];
    if (!entry || !isFile(entry)) continue;
    if (((await store.info(entry.oid))?.size ?? 0) > mostBytes) return 'too-large';
    contents[version] = await store.blob(
      normalizeAs ? await merger.renormalize(entry.oid, file.path, normalizeAs) : entry.oid,
    );
  }
  return mergeFile(scratch, contents, lineFlags(merger.options.flags));
}
