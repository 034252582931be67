import { removedBy } from '../../engine/preview/ground';
import type { Outcome } from '../../engine/preview/outcome';
import { closeFirst } from '../../firmware/close-first';
import { inBatches } from '../../git/objects/batches';
import { readable } from '../../git/objects/commit-text';
import type { ObjectStore } from '../../git/objects/store';
import type { Row } from '../../git/objects/tree-row';
import { entryAt, listFiles } from '../../git/objects/tree-walk';
import type { Summary } from '../../model/cleanup/types';
import { isFile, isTree, modes, type Oid } from '../../model/git/oid';
import type { Refs } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { show, subjectOf } from '../../model/text/show';
import { toRaw } from '../../system/text/raw';
import type { Examination } from './diagnose';

/** Measures a history before and after a plan. */
export async function summarize(
  store: ObjectStore,
  { history, lives, files }: Examination,
  { preview, rewrite, ruled, commits: left }: Outcome,
  { head, current }: Refs,
  call: CallContext,
): Promise<Summary> {
  const old = [...history.commits.keys()];
  const commits = left ? [...left] : old;
  const sizes = new Map<Oid, number>();
  for (const { versions } of lives.values()) for (const { blob, size } of versions) if (blob) sizes.set(blob, size);
  const bytes = [...sizes.values()].reduce((sum, size) => sum + size, 0);

  const newHead = rewrite.moves.find(({ name }) => name === current)?.to ?? head;
  const [oldTree, newTree] = [await store.treeOf(head), await store.treeOf(newHead)];
  const text = async (tree: Oid, path: string): Promise<string> => {
    const entry = await entryAt(store, tree, path);
    return entry && isFile(entry) ? show(toRaw(await store.blob(entry.oid))) : '';
  };
  const texts = ['.gitignore', '.gitattributes'].map(async (path) => ({
    path,
    before: await text(oldTree, path),
    after: await text(newTree, path),
  }));
  const written = rewrite.moves.length ? [...(ruled.rules?.disk.written ?? [])].filter((path) => files.has(path)) : [];
  return {
    before: { commits: old.length, files: files.size, bytes },
    after: {
      commits: commits.length,
      files: (await listFiles(store, newTree)).size,
      bytes: rewrite.moves.length ? await weigh(store, commits, sizes, call) : bytes,
    },
    changes: preview.status !== 'unchanged',
    checked: preview.proof?.commits ?? 0,
    dropped: [...history.commits]
      .filter(([oid]) => ruled.history.dropped.has(oid) && rewrite.dropped.has(oid))
      .map(([oid, commit]) => ({ oid, subject: subjectOf(readable(commit, commit.message)) })),
    removed: removedBy(ruled),
    unalterable: ruled.rules?.maps.unalterablePaths() ?? [],
    warnings: [...ruled.warnings, ...(await closeFirst(written))],
    blockers: preview.blockers,
    texts: await Promise.all(texts),
  };
}

async function weigh(
  store: ObjectStore,
  commits: Oid[],
  sizes: ReadonlyMap<Oid, number>,
  call: CallContext,
): Promise<number> {
  const [seen, rows] = [new Set<Oid>(), new WeakSet<Row>()];
  let bytes = 0;
  const measure = async (blob: Oid): Promise<void> => {
    const size = (await store.info(blob))?.size ?? 0;
    bytes += size;
  };
  const visit = async (tree: Oid): Promise<void> => {
    const waiting: Promise<void>[] = [];
    for (const row of (await store.tree(tree)).rows) {
      if (rows.has(row)) continue;
      rows.add(row);
      const { entry } = row;
      if (seen.has(entry.oid) || entry.mode === modes.submodule) continue;
      seen.add(entry.oid);
      const size = sizes.get(entry.oid);
      if (size !== undefined) bytes += size;
      else waiting.push(isTree(entry) ? visit(entry.oid) : measure(entry.oid));
    }
    if (waiting.length) await Promise.all(waiting);
  };
  await inBatches(store, commits, call, 'Measuring', async (commit) => visit(await store.treeOf(commit)));
  return bytes;
}
