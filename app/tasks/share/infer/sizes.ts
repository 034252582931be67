import type { ObjectStore } from '../../../git/objects/store';
import { isFile, type Oid } from '../../../model/git/oid';
import type { Move } from '../../../model/rules/kinds/kind';
import { movedPath } from '../../../model/rules/paths';
import { type Difference, pairedChanges } from './difference';
import type { Removals } from './removals';

/** A limit on size that the rewrite seems to have had. */
export interface SizeLimit {
  /** The largest file that stayed: the true limit can be anywhere above it. */
  largerThan: number;
  /** The versions that went for their size. */
  versions: Set<Oid>;
}

/** Beneath this, that a removed file was the largest is chance. */
const leastLimit = 100_000;

/** Null unless something went that only its size explains: one version of a file that stays, or a file with no smaller ones like it. */
export async function inferSizeLimit(
  store: ObjectStore,
  difference: Difference,
  removals: Removals,
  moves: readonly Move[],
): Promise<SizeLimit | null> {
  const sizeOf = async (oid: Oid): Promise<number> => (await store.info(oid))?.size ?? 0;
  const gone = pairedChanges(difference).flatMap(([old, now]) => {
    const arrived = new Set(now.flatMap(({ path, to }) => (to ? path : [])));
    return old.filter(({ path }) => !arrived.has(movedPath(path, moves)));
  });
  const emptied = difference.old.flatMap(({ oid }) =>
    difference.twins.has(oid) ? [] : (difference.changes.get(oid) ?? []),
  );
  const versions = [...gone, ...emptied].flatMap(({ path, to }) =>
    to && isFile(to) && !difference.newVersions.has(to.oid) ? { path, oid: to.oid } : [],
  );
  const sizes = await Promise.all(versions.map(({ oid }) => sizeOf(oid)));
  if (!sizes.some((size) => size > leastLimit)) return null;

  const largerThan = (await Promise.all(Array.from(difference.newVersions, sizeOf))).reduce(
    (a, b) => Math.max(a, b),
    leastLimit,
  );
  const large = versions.filter((_, n) => (sizes[n] ?? 0) > largerThan);
  const small = new Set(versions.flatMap(({ path }, n) => ((sizes[n] ?? 0) > largerThan ? [] : path)));
  const byName = new Set(
    removals.all.flatMap(({ paths, isStated }) => (isStated || paths.some((path) => small.has(path)) ? paths : [])),
  );
  return large.some(({ path }) => !byName.has(path))
    ? { largerThan, versions: new Set(large.map(({ oid }) => oid)) }
    : null;
}
