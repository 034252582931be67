import type { Copy } from '../rules/schema';

export const secondsOf = ({ time }: Copy): number => Number.parseInt(time);

/** "v9" comes before "v10". */
const byName = (a: Copy, b: Copy): number => a.name.localeCompare(b.name, 'en', { numeric: true });
const byDate = (a: Copy, b: Copy): number => secondsOf(a) - secondsOf(b) || byName(a, b);

export function sortCopies(copies: readonly Copy[], by: 'name' | 'date'): Copy[] {
  return [...copies].sort(by === 'name' ? byName : byDate);
}

/** Names decide where they differ only in their numbers, since copying can reset dates. "final" and "old" say less. */
export function proposeOrder(copies: readonly Copy[]): Copy[] {
  const patterns = new Set(copies.map(({ name }) => name.toLowerCase().replace(/[\d._ -]+/g, '')));
  return sortCopies(copies, patterns.size === 1 && new Set(copies.map(({ name }) => name)).size > 1 ? 'name' : 'date');
}
