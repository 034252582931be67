import { generatedFiles as generatedAmongStored } from '../../../firmware/generated';
import { isLargeBinary } from '../../../git/objects/large-binary';
import type { ObjectStore } from '../../../git/objects/store';
import { listFiles } from '../../../git/objects/tree-walk';
import { boundedCache } from '../../../model/collections/bounded-cache';
import type { FileChange } from '../../../model/git/changes';
import { type Entry, isFile, type Oid } from '../../../model/git/oid';
import { count, fileName, listOf } from '../../../model/text/show';
import { decodeText } from '../../../system/text/encoding';
import type { Checker, Found } from './context';

// The window checks again after every edit, and most files are then as they were.
const markerCounts = boundedCache<Oid, number>(100_000);

/**
 * A row of `=` alone does not count: it also underlines headings. Git's longer markers, for a conflict within a conflict
 * or by an attribute, always have a label, which tells them from a ruled line.
 */
async function markersIn(store: ObjectStore, entry: Entry | null): Promise<number> {
  if (!entry || !isFile(entry)) return 0;
  let found = markerCounts.get(entry.oid);
  if (found === undefined) {
    const bytes = (await isLargeBinary(store, entry.oid)) ? Buffer.alloc(0) : await store.blob(entry.oid);
    const mayHold = ['<<<<<<<', '>>>>>>>', '<\0<\0<\0<\0'].some((run) => bytes.includes(run));
    const text = mayHold ? decodeText(bytes)?.text : '';
    found = text?.match(/^\ufeff?((<{7}|>{7})( |\r?$)|(<{8,}|>{8,}) [^\s<>][^<>\n]*$)/gm)?.length ?? 0;
    markerCounts.set(entry.oid, found);
  }
  return found;
}

export const conflictMarkers: Checker = async ({ commits, patches, session, call }) => {
  const { store } = session.repository;
  const found: Found[] = [];
  for (const { oid: commit } of commits) {
    call.signal?.throwIfAborted();
    const files = [...(await patches.filesOf(commit)).values()];
    const moved = new Set(files.flatMap(({ from, to }) => (to ? [] : from?.oid)));
    for (const { path, from, to } of files) {
      const markers = moved.has(to?.oid) ? 0 : await markersIn(store, to);
      if (!markers || markers <= (await markersIn(store, from))) continue;
      const fix = { label: 'Edit the file…', kind: 'open', commit, path } as const;
      found.push({ commit, message: `It adds conflict markers to ${listOf([path])}.`, fix });
    }
  }
  return found;
};

export const generatedFiles: Checker = async ({ commits, patches, session, call, tip }) => {
  const { store } = session.repository;
  const found: Found[] = [];
  const changes = new Map<Oid, FileChange[]>();
  for (const { oid } of commits) {
    call.signal?.throwIfAborted();
    changes.set(oid, [...(await patches.filesOf(oid)).values()]);
  }
  const all = [...changes.values()].flat();
  if (all.every(({ from }) => from)) return [];
  // All files are judged together, once: the project file that gives one away may come later, or have gone since.
  const passing = all.map(({ path, from, to }) => [path, to ?? from] as const);
  const generated = await generatedAmongStored(
    store,
    new Map([...passing, ...(await listFiles(store, await store.treeOf(tip)))]),
  );
  for (const [commit, files] of changes) {
    const paths = files.flatMap(({ path, from }) => (!from && generated.has(path) ? path : []));
    if (!paths.length) continue;
    const message = `It adds ${count(paths.length, 'generated file')}: ${listOf(paths.map(fileName))}.`;
    found.push({ commit, message, fix: { label: 'Leave them out', kind: 'untrack', commit, paths } });
  }
  return found;
};
