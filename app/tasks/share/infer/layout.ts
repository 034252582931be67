import { posix } from 'node:path';
import { batchSizes, inBatches } from '../../../git/objects/batches';
import type { ObjectStore } from '../../../git/objects/store';
import type { Oid } from '../../../model/git/oid';
import { folderPart } from '../../../model/git/paths';
import { escapePattern, literalPattern } from '../../../model/git/patterns';
import type { CallContext } from '../../../model/host/call';
import type { Move } from '../../../model/rules/kinds/kind';
import { movedPath } from '../../../model/rules/paths';
import { type Difference, versionPairs } from './difference';

const largestRead = 1 << 20;

/**
 * The patterns of the files whose layout the rewrite changed. Which program did that is for the user to say: nothing
 * that comes from a server may start one.
 */
export async function inferFormatted(
  store: ObjectStore,
  difference: Difference,
  moves: readonly Move[],
  call: CallContext,
): Promise<string[]> {
  const versions = versionPairs(difference, moves);
  const check = async ([path, [pair]]: [string, [Oid, Oid][]]): Promise<string[]> =>
    pair && (await differsInLayout(store, ...pair)) ? [movedPath(path, moves)] : [];
  const formatted = (await inBatches(store, [...versions], call, 'Comparing files', check, batchSizes.files)).flat();
  const placeOf = (path: string): string => `/${escapePattern(folderPart(path))}*${escapePattern(posix.extname(path))}`;
  const places = new Set(formatted.filter((path) => posix.extname(path)).map(placeOf));
  // An ending stands for all its files unless some folder was passed over, as a vendor's often is.
  const partly = new Set(
    [...difference.newPaths].flatMap((path) => (places.has(placeOf(path)) ? [] : posix.extname(path))),
  );
  const patternOf = (path: string): string => {
    const ending = posix.extname(path);
    return ending ? (partly.has(ending) ? placeOf(path) : `*${escapePattern(ending)}`) : literalPattern(path);
  };
  return [...new Set(formatted.map(patternOf))].sort();
}

/** Whether two texts differ in their white space alone, and in more than their line endings. */
export async function differsInLayout(store: ObjectStore, old: Oid, now: Oid): Promise<boolean> {
  const read = async (oid: Oid): Promise<string> =>
    ((await store.info(oid))?.size ?? Infinity) > largestRead
      ? ''
      : (await store.blob(oid)).toString('latin1').replaceAll('\r\n', '\n');
  const [before, after] = await Promise.all([read(old), read(now)]);
  return before !== after && !before.includes('\0') && before.replace(/\s+/g, '') === after.replace(/\s+/g, '');
}
