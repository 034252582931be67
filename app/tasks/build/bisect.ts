import type { GraphNode } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';

/**
 * A commit that fails although its parents pass, found by halving. `nodes` are children first.
 * Null if the newest passes: a failure that a later commit mends cannot be found this way.
 */
export async function bisect(
  nodes: readonly GraphNode[],
  passes: (commit: Oid) => Promise<boolean>,
): Promise<Oid | null> {
  const [newest] = nodes;
  if (!newest || (await passes(newest.oid))) return null;
  // The first suspect is always one that has failed.
  let suspects = nodes;
  for (;;) {
    const middle = suspects[suspects.length >> 1];
    if (!middle || suspects.length === 1) return middle?.oid ?? null;
    const below = new Set([middle.oid]);
    for (const { oid, parents } of suspects) if (below.has(oid)) for (const parent of parents) below.add(parent);
    const passed = await passes(middle.oid);
    suspects = suspects.filter(({ oid }) => below.has(oid) !== passed);
  }
}
