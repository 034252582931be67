import type { Versions } from '../../model/conflict/region';
import type { Side } from '../../model/conflict/schema';

type Keys = readonly string[];

/** Whose order of the keys that both sides have is the new one: a side's, `both` if they disagree, null if neither. */
export function whoReordered({ base, placed, applied }: Versions<Keys>): Side | 'both' | null {
  const isSame = (a: Keys, b: Keys): boolean => a.every((key, n) => key === b[n]);
  const [here, there] = [among(placed, applied), among(applied, placed)];
  if (isSame(here, there)) return null;
  const original = among(base, here);
  const [keptHere, keptThere] = [isSame(original, among(here, base)), isSame(original, among(there, base))];
  if (keptHere === keptThere) return 'both';
  return keptHere ? 'applied' : 'placed';
}

/** The keys that both sides have, in the order of `leader`. Every other stays after the one that it followed. */
export function interleave(sides: Record<Side, Keys>, leader: Side, isSorted: boolean): string[] {
  const shared = new Set(among(sides.placed, sides.applied));
  const [here, there] = [runsAfter(sides.placed, shared), runsAfter(sides.applied, shared)];
  const after = (key: string | null): string[] => {
    const [first, second] = [here.get(key) ?? [], there.get(key) ?? []];
    return isSorted ? zipSorted(first, second) : [...first, ...second];
  };
  return [...after(null), ...sides[leader].flatMap((key) => (shared.has(key) ? [key, ...after(key)] : []))];
}

function among(keys: Keys, others: Keys): string[] {
  const known = new Set(others);
  return keys.filter((key) => known.has(key));
}

function runsAfter(keys: Keys, shared: ReadonlySet<string>): Map<string | null, string[]> {
  let run: string[] = [];
  const runs = new Map<string | null, string[]>([[null, run]]);
  for (const key of keys) {
    if (shared.has(key)) runs.set(key, (run = []));
    else run.push(key);
  }
  return runs;
}

/** Each run keeps its own order, even if that is not sorted. */
function zipSorted(first: Keys, second: Keys): string[] {
  const zipped: string[] = [];
  let at = 0;
  for (const key of first) {
    for (let next = second[at]; next !== undefined && next < key; next = second[++at]) zipped.push(next);
    zipped.push(key);
  }
  return [...zipped, ...second.slice(at)];
}
