import type { Oid } from '../../model/git/oid';
import { guessTrees } from './guess';
import type { Merger } from './merger';

const fewestWorthConfirming = 16;

/**
 * Warms the merger's cache for replaying consecutive commits, whose trees are `trees` after `base`, onto `placed`.
 *
 * Each replay needs the result of the one before, which would cost a process each. So guess every result, then do the
 * true replays on those guesses, all together. Only true replays are ever used, so a wrong guess costs time and nothing
 * else. Gives how many guesses in a row were right.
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
  const quick = await guessTrees(merger.repository.store, base, placed, trees, signal);
  const isEnough = quick.length >= Math.min(trees.length, fewestWorthConfirming);
  const guesses = isEnough ? quick : await guessWithGit(merger, base, placed, trees, signal);
  // One more than was guessed: the replay at which guessing stopped is needed too.
  const inputs = trees
    .slice(0, guesses.length + 1)
    .map((applied, n) => ({ base: trees[n - 1] ?? base, placed: guesses[n - 1] ?? placed, applied }));
  const replays = await merger.mergeAll(inputs, signal);
  const firstWrong = replays.findIndex(({ tree, conflicts }, n) => conflicts.length || tree !== guesses[n]);
  return firstWrong < 0 ? replays.length : firstWrong;
}

/** Merges the whole run so far, for each commit, up to the first conflict. That sees renames, which a quick guess does not. */
async function guessWithGit(
  merger: Merger,
  base: Oid,
  placed: Oid,
  trees: Oid[],
  signal?: AbortSignal,
): Promise<Oid[]> {
  const results = await merger.mergeAll(
    trees.map((applied) => ({ base, placed, applied })),
    signal,
  );
  const firstConflict = results.findIndex(({ conflicts }) => conflicts.length);
  return results.slice(0, firstConflict < 0 ? undefined : firstConflict).map(({ tree }) => tree);
}
