import type { Oid } from '../../model/git/oid';
import type { Rewrite } from '../../model/git/rewrite';
import { QuotedIds } from '../rules/quoted-ids';

const known = new WeakMap<Rewrite, { ids: QuotedIds; firstIds: Map<Oid, Oid> }>();

/**
 * Rules bring the ids that messages quote up to date. For a commit that a step makes, this does so once more.
 * `now` gives what has become of an old commit, or null to leave its first id.
 */
export function requote(message: string, ruled: Rewrite, now: (old: Oid) => Oid | null): string {
  if (!ruled.commits.size || !/[\da-f]{7}/.test(message)) return message;
  let index = known.get(ruled);
  if (!index) {
    const firstIds = new Map(Array.from(ruled.commits, ([old, ruledId]) => [ruledId, old]));
    known.set(
      ruled,
      (index = { ids: new QuotedIds(new Set([...ruled.commits.keys(), ...firstIds.keys()])), firstIds }),
    );
  }
  const { ids, firstIds } = index;
  return ids.update(message, (quoted) => {
    const old = firstIds.get(quoted) ?? quoted;
    return now(old) ?? old;
  });
}
