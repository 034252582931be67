import type { Lifetime, Span } from './types';

export function mergeSpans(spans: readonly Span[]): Span[] {
  const merged: Span[] = [];
  for (const [first, last] of [...spans].sort((a, b) => a[0] - b[0])) {
    const open = merged.at(-1);
    if (open && first <= open[1] + 1) open[1] = Math.max(open[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

/** Both lists in order, with no overlaps. */
export function subtractSpans(spans: readonly Span[], holes: readonly Span[]): Span[] {
  return spans.flatMap(([first, last]) => {
    const rest: Span[] = [];
    for (const [from, to] of holes) {
      if (to < first || from > last) continue;
      if (from > first) rest.push([first, from - 1]);
      first = to + 1;
    }
    return first <= last ? [...rest, [first, last]] : rest;
  });
}

export function lengthOf(spans: readonly Span[]): number {
  return spans.reduce((sum, [first, last]) => sum + last - first + 1, 0);
}

export function overlap(a: readonly Span[], b: readonly Span[]): boolean {
  return a.some(([first, last]) => b.some(([from, to]) => first <= to && from <= last));
}

export function together(lives: readonly Lifetime[]): Lifetime {
  return {
    spans: mergeSpans(lives.flatMap(({ spans }) => spans)),
    changes: [...new Set(lives.flatMap(({ changes }) => changes))].sort((a, b) => a - b),
  };
}
