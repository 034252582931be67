import type { ObjectStore } from '../git/objects/store';
import { listFiles } from '../git/objects/tree-walk';
import { teamProfileName } from '../model/cleanup/types';
import { type Entry, isFile, type Oid } from '../model/git/oid';
import { Refusal } from '../model/refusals/refusal';
import { startBytes } from './files';
import { loadProfiles } from './profiles';
import { startOf } from './stored-starts';
import { parseTeamProfile, type TeamProfile } from './team-profile';
import { judge } from './verdicts';

type Read = (path: string) => Promise<Buffer>;

/**
 * Which of these files are generated, each with the reason. Give every file of the project, since its project files
 * and sources decide. Whatever is in doubt is left out.
 */
export async function generatedAmong(
  paths: Iterable<string>,
  read: Read,
  readStart: Read = async (path) => (await read(path)).subarray(0, startBytes),
): Promise<Map<string, string>> {
  const files = Array.from(paths, (path) => ({
    path,
    contents: async () => [await read(path)],
    starts: async () => [await readStart(path)],
  }));
  const team = files.some(({ path }) => path === teamProfileName) ? usable(await read(teamProfileName)) : [];
  if (!team) return new Map();
  const { verdicts } = await judge(files, await loadProfiles(), team);
  return new Map([...verdicts].flatMap(([path, { fate, why }]) => (fate === 'goes' ? [[path, why]] : [])));
}

/** A damaged profile in an old commit cannot be corrected. It may have kept any file, so all are then in doubt. */
function usable(data: Buffer): TeamProfile | null {
  try {
    return parseTeamProfile(data);
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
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
  const reader =
    (read: (oid: Oid) => Promise<Buffer>): Read =>
    async (path) => {
      const entry = files.get(path);
      return entry && isFile(entry) ? read(entry.oid) : Buffer.alloc(0);
    };
  return generatedAmong(
    files.keys(),
    reader((oid) => store.blob(oid)),
    reader((oid) => startOf(store, oid)),
  );
}
