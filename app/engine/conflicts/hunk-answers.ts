import { createHash } from 'node:crypto';
import type { Hunk, Region } from '../../model/conflict/region';
import type { HunkAnswers } from '../../model/conflict/schema';

/** The same for the same lines in the same file, whichever side each is on. */
export function hunkId(path: string, { base, placed, applied }: Hunk): string {
  const lines = JSON.stringify([path, base, ...[placed, applied].sort()]);
  return createHash('sha256').update(lines).digest('hex').slice(0, 32);
}

/** What `texts`, the result region by region, says about each conflict. */
export function answersByHunk(
  path: string,
  regions: readonly Region[],
  texts: readonly string[],
): HunkAnswers['hunks'] {
  return regions.flatMap((region, n) =>
    region.kind === 'conflict' ? { id: hunkId(path, region), text: texts[n] ?? '' } : [],
  );
}

/** Answers by id. Lines that were answered in two different ways have no answer. */
export function knownHunks(hunkAnswers: readonly HunkAnswers[]): Map<string, string> {
  const all = hunkAnswers.flatMap(({ hunks }) => hunks);
  const known = new Map(all.map(({ id, text }) => [id, text]));
  for (const { id, text } of all) if (known.get(id) !== text) known.delete(id);
  return known;
}
