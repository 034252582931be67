/** Lines count from 1, as Monaco's do, and `last` is replaced too. */
interface LineReplacement {
  first: number;
  last: number;
  text: string;
}

/** One edit, of whole lines, that makes `now` read as `wanted`; null if it does already. */
export function lineReplacement(now: readonly string[], wanted: readonly string[]): LineReplacement | null {
  const shorter = Math.min(now.length, wanted.length);
  let [above, below] = [0, 0];
  while (above < shorter && now[above] === wanted[above]) above++;
  if (above === now.length && above === wanted.length) return null;
  // A range cannot be less than one line, nor can what replaces it.
  above = Math.min(above, shorter - 1);
  while (above + below < shorter - 1 && now.at(-1 - below) === wanted.at(-1 - below)) below++;
  return { first: above + 1, last: now.length - below, text: wanted.slice(above, wanted.length - below).join('\n') };
}
