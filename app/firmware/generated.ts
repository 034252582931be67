import type { ObjectStore } from '../git/objects/store';
import { listFiles } from '../git/objects/tree-walk';
import { isFile, type Entry, type Oid } from '../model/git/oid';
import { loadProfiles } from './profiles';
import { judge } from './verdicts';

/**
 * Which of these files the IDE profiles call generated, each with the reason. Give every file of the project, since
 * its project files decide; only those are read. Whatever is in doubt is left out.
 */
export async function generatedAmong(
  paths: Iterable<string>,
  read: (path: string) => Promise<Buffer>,
): Promise<Map<string, string>> {
  const files = Array.from(paths, (path) => ({ path, contents: async () => [await read(path)] }));
  const { generated } = await judge(files, await loadProfiles());
  return new Map([...generated].flatMap(([path, { removal }]) => (removal.unsure ? [] : [[path, removal.why]])));
}

/** The same for the files of a tree. */
export async function generatedIn(store: ObjectStore, tree: Oid): Promise<Map<string, string>> {
  return generatedFiles(store, await listFiles(store, tree));
}

/** The same for stored files, by path. */
export function generatedFiles(
  store: ObjectStore,
  files: ReadonlyMap<string, Entry | null>,
): Promise<Map<string, string>> {
  return generatedAmong(files.keys(), async (path) => {
    const entry = files.get(path);
    return entry && isFile(entry) ? store.blob(entry.oid) : Buffer.alloc(0);
  });
}
