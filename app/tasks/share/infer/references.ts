import { respelt } from '../../../engine/rules/moved-references';
import type { ObjectStore } from '../../../git/objects/store';
import type { Oid } from '../../../model/git/oid';
import { holdsReferences, largestFollowed, referencesIn } from '../../../model/projects/references';
import type { Move } from '../../../model/rules/kinds/kind';
import { rawOrUtf16 } from '../../../system/text/unicode';
import { type Difference, versionPairs } from './difference';

/** Whether two versions of a file differ in the paths that they name, and otherwise only in white space. */
export async function differsInReferences(store: ObjectStore, path: string, old: Oid, now: Oid): Promise<boolean> {
  if (!holdsReferences(path)) return false;
  const read = async (oid: Oid): Promise<{ paths: string; rest: string }> => {
    const text = ((await store.info(oid))?.size ?? Infinity) > largestFollowed ? '' : rawOrUtf16(await store.blob(oid));
    const references = referencesIn(path, text);
    const rest = respelt(text, references, () => '').replace(/\s+/g, '');
    return { paths: String(references.map((each) => each.path)), rest };
  };
  const [before, after] = await Promise.all([read(old), read(now)]);
  return before.paths !== after.paths && before.rest === after.rest;
}

/** The moves, with references to follow them if the rewrite's own did. */
export async function withReferences(store: ObjectStore, difference: Difference, moves: Move[]): Promise<Move[]> {
  for (const [path, [pair]] of moves.length ? versionPairs(difference, moves) : []) {
    if (pair && (await differsInReferences(store, path, ...pair)))
      return moves.map((move) => ({ ...move, updateReferences: true }));
  }
  return moves;
}
