import { diffArrays } from 'diff';

/** A stretch in which two sequences differ: `a[aStart, aEnd)` became `b[bStart, bEnd)`. */
export interface Difference {
  aStart: number;
  aEnd: number;
  bStart: number;
  bEnd: number;
}

// Myers' algorithm is quadratic in the number of edits. Past this many, a stretch is cut at its unique items.
const mostEdits = 400;

/** For each item of `a`, its index in `b` or -1. Matches never cross. */
export function matchItems(a: readonly string[], b: readonly string[]): Int32Array {
  const matches = new Int32Array(a.length).fill(-1);
  const pending: Difference[] = [{ aStart: 0, aEnd: a.length, bStart: 0, bEnd: b.length }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    let { aStart, aEnd, bStart, bEnd } = next;
    while (aStart < aEnd && bStart < bEnd && a[aStart] === b[bStart]) matches[aStart++] = bStart++;
    while (aStart < aEnd && bStart < bEnd && a[aEnd - 1] === b[bEnd - 1]) matches[--aEnd] = --bEnd;
    if (aStart === aEnd || bStart === bEnd) continue;
    const [left, right] = [a.slice(aStart, aEnd), b.slice(bStart, bEnd)];
    const changes = diffArrays(left, right, { maxEditLength: mostEdits });
    const anchors = changes ? [] : uniqueAnchors(left, right);
    if (anchors.length) {
      const [aOffset, bOffset] = [aStart, bStart];
      for (const [i, j] of anchors) {
        pending.push({ aStart, aEnd: aOffset + i, bStart, bEnd: bOffset + j });
        matches[aOffset + i] = bOffset + j;
        [aStart, bStart] = [aOffset + i + 1, bOffset + j + 1];
      }
      pending.push({ aStart, aEnd, bStart, bEnd });
      continue;
    }
    for (const { added, removed, count } of changes ?? []) {
      if (added) bStart += count;
      else if (removed) aStart += count;
      else for (let n = 0; n < count; n++) matches[aStart++] = bStart++;
    }
  }
  return matches;
}

export function differences(a: readonly string[], b: readonly string[]): Difference[] {
  const found: Difference[] = [];
  let [aStart, bStart] = [0, 0];
  const reach = (aEnd: number, bEnd: number): void => {
    if (aEnd > aStart || bEnd > bStart) found.push({ aStart, aEnd, bStart, bEnd });
    [aStart, bStart] = [aEnd + 1, bEnd + 1];
  };
  matchItems(a, b).forEach((j, i) => j >= 0 && reach(i, j));
  reach(a.length, b.length);
  return found;
}

/** Words, runs of blanks, and every other character by itself. */
export function splitWords(text: string): string[] {
  return text.match(/[\p{L}\p{N}_]+|[ \t]+|[^]/gu) ?? [];
}

interface Chain {
  pair: [number, number];
  before: Chain | undefined;
}

/** The longest run, in order, of items that occur once in each sequence (patience diff). */
function uniqueAnchors(a: string[], b: string[]): [number, number][] {
  const [inA, inB] = [uniquePlaces(a), uniquePlaces(b)];
  const piles: Chain[] = [];
  for (const [item, i] of inA) {
    const j = inB.get(item) ?? -1;
    if (i < 0 || j < 0) continue;
    let [low, high] = [0, piles.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((piles[middle]?.pair[1] ?? j) < j) low = middle + 1;
      else high = middle;
    }
    piles[low] = { pair: [i, j], before: piles[low - 1] };
  }
  const anchors: [number, number][] = [];
  for (let chain = piles.at(-1); chain; chain = chain.before) anchors.push(chain.pair);
  return anchors.reverse();
}

function uniquePlaces(items: string[]): Map<string, number> {
  const places = new Map<string, number>();
  items.forEach((item, n) => places.set(item, places.has(item) ? -1 : n));
  return places;
}
