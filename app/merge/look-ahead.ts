import type { Oid } from '../objects/oid';
import type { Merger } from './merger';

/**
 * Warms the merger's cache for replaying consecutive commits, whose trees are `trees` after `base`, onto `placed`.
 *
 * Each replay needs the result of the one before, which would cost a process each. So guess every result by merging
 * the whole run so far, then do the true replays on those guesses: two processes. Only true replays are ever used,
 * so a wrong guess costs time and nothing else. Gives how many guesses in a row were right.
 */
export async function lookAhead(
  merger: Merger,
  base: Oid,
  placed: Oid,
  trees: Oid[],
  signal?: AbortSignal,
): Promise<number> {
  // With options each merge can cost processes of its own, and a guess would only double them.
  if (merger.options.strategy || merger.options.flags?.length) return 0;
  const guesses = await merger.mergeAll(
    trees.map((applied) => ({ base, placed, applied })),
    signal,
  );
  const firstConflict = guesses.findIndex(({ conflicts }) => conflicts.length);
  const usable = firstConflict < 0 ? trees : trees.slice(0, firstConflict + 1);
  const replays = await merger.mergeAll(
    usable.map((applied, n) => ({ base: trees[n - 1] ?? base, placed: guesses[n - 1]?.tree ?? placed, applied })),
    signal,
  );
  const firstWrong = replays.findIndex(({ tree, conflicts }, n) => conflicts.length || tree !== guesses[n]?.tree);
  return firstWrong < 0 ? replays.length : firstWrong;
}
