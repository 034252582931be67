import type { Oid } from '../../model/git/oid';
import type { ObjectStore } from '../objects/store';
import { listFiles } from '../objects/tree-walk';
import type { Snapshot } from './snapshot';

/** A notes ref's notes, by the id that each is about. A note's path is that id, cut into folders in a way that varies. */
export async function readNotes(store: ObjectStore, commit: Oid): Promise<Map<string, { path: string; oid: Oid }>> {
  const files = await listFiles(store, await store.treeOf(commit));
  return new Map(Array.from(files, ([path, { oid }]) => [path.replaceAll('/', ''), { path, oid }]));
}

/**
 * The notes refs, and whether each follows rewritten commits: as `notes.rewriteRef` says. Where that is not set, all
 * follow a rewrite of the whole history, since they would otherwise be about no commit at all.
 */
export function notesRefs(
  { refs, config }: Snapshot,
  isWhole: boolean,
): { name: string; commit: Oid; follows: boolean }[] {
  const given = process.env.GIT_NOTES_REWRITE_REF?.split(':') ?? config.all('notes.rewriteref');
  const globs = given.length || !isWhole ? given : ['refs/notes/*'];
  const patterns = config.flag('notes.rewrite.rebase', true) ? globs.map(globPattern) : [];
  return [...refs.all.values()].flatMap(({ name, commit }) =>
    commit && name.startsWith('refs/notes/') ? { name, commit, follows: patterns.some((each) => each.test(name)) } : [],
  );
}

function globPattern(glob: string): RegExp {
  const escaped = glob.replace(/[.+^${}()|\\]/g, '\\$&');
  return new RegExp(`^${escaped.replaceAll('?', '.').replaceAll('*', '.*')}$`);
}
