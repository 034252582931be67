import type { Repository } from '../../../git/repository/repository';
import { decodeExactly, detectEncoding } from '../../../system/text/encoding';
import { hunksOf, type FilePair, type Hunk } from './hunks';
import { linesOf } from './pieces';

/** A hunk to be read and chosen from. */
export interface ShownHunk {
  /** The number of its first changed line, as shares count them. */
  first: number;
  /** Where it is in the new file, from 1. */
  line: number;
  above: string[];
  removed: string[];
  added: string[];
  below: string[];
}

const contextLines = 2;
const mostLinesShown = 4000;

/** Null for a change that can only be taken whole. */
export async function shownHunks(repository: Repository, pair: FilePair, known?: Hunk[]): Promise<ShownHunk[] | null> {
  const hunks = known ?? (await hunksOf(repository, [pair]))[0];
  if (!hunks?.length || hunks.reduce((sum, hunk) => sum + hunk.oldCount + hunk.newCount, 0) > mostLinesShown)
    return null;
  const [before, after] = await Promise.all([readable(repository, pair.from), readable(repository, pair.to)]);
  let counted = 0;
  return hunks.map(({ oldStart, oldCount, newStart, newCount }, n) => {
    const [previous, next, end] = [hunks[n - 1], hunks[n + 1], oldStart + oldCount];
    const first = counted;
    counted += oldCount + newCount;
    return {
      first,
      line: newStart + 1,
      above: before(Math.max(oldStart - contextLines, previous ? previous.oldStart + previous.oldCount : 0), oldStart),
      removed: before(oldStart, end),
      added: after(newStart, newStart + newCount),
      below: before(end, Math.min(end + contextLines, next?.oldStart ?? Infinity)),
    };
  });
}

async function readable(
  { store }: Repository,
  entry: FilePair['from'],
): Promise<(start: number, end: number) => string[]> {
  const lines = await linesOf(store, entry);
  const encoding = detectEncoding(Buffer.from(lines.join(''), 'latin1')) ?? 'Windows-1252';
  return (start, end) =>
    lines.slice(start, end).map((line) => decodeExactly(Buffer.from(line, 'latin1'), encoding).replace(/\r?\n$/, ''));
}
