import { posix } from 'node:path';
import { lostItsCrlf } from '../../../git/objects/lost-crlf';
import type { ObjectStore } from '../../../git/objects/store';
import { groupBy } from '../../../model/collections/groups';
import type { FileChange } from '../../../model/git/changes';
import { type Entry, isFile } from '../../../model/git/oid';
import { isWithin } from '../../../model/git/paths';
import type { Move } from '../../../model/rules/kinds/kind';
import { movedPath } from '../../../model/rules/paths';
import { differsInReplacedText } from './contents';
import { type Difference, pairedChanges } from './difference';
import { differsInLayout } from './layout';
import { differsInReferences } from './references';

const mostUnplaced = 200;
const mostCompared = 20;

/** Finds the files that a commit adds under one name, and its twin under another, and joins them into moves of folders. */
export async function inferMoves(store: ObjectStore, difference: Difference): Promise<Move[]> {
  const { oldPaths, newPaths } = difference;
  const renamed = new Map<string, string>();
  for (const [old, now] of pairedChanges(difference)) {
    const arrivals = now.filter(({ path, from }) => !from && !oldPaths.has(path));
    const gone = arrivals.length ? old.filter(({ path, from }) => !from && !newPaths.has(path)) : [];
    const [byName, byVersion] = [groupBy(gone, ({ path }) => posix.basename(path)), groupBy(gone, ({ to }) => to?.oid)];
    for (const { path, to } of arrivals) {
      const candidates = [...(byName.get(posix.basename(path)) ?? []), ...(byVersion.get(to?.oid) ?? [])];
      for (const each of candidates.sort((a, b) => sharedEnd(b.path, path) - sharedEnd(a.path, path))) {
        if (!to || !each.to || renamed.has(each.path)) continue;
        if (!(await isSameFile(store, each.path, each.to, to))) continue;
        renamed.set(each.path, path);
        break;
      }
    }
    // These come last, since two boards' files of one name can also differ in a word or two.
    const placed = new Set(arrivals.length ? renamed.values() : []);
    for (const { path, to } of arrivals.filter((arrival) => !placed.has(arrival.path))) {
      const candidates = (byName.get(posix.basename(path)) ?? []).filter((each) => !renamed.has(each.path));
      const closest = Math.max(...candidates.map((each) => sharedEnd(each.path, path)));
      const alike: string[] = [];
      for (const each of candidates.filter((candidate) => sharedEnd(candidate.path, path) === closest))
        if (to && each.to && (await differsInReplacedText(store, each.to, to))) alike.push(each.path);
      if (alike[0] && alike.length === 1) renamed.set(alike[0], path);
    }
    // Neither name nor bytes say where a file came from that was renamed, and converted or given new #include lines.
    const known = new Set(arrivals.length ? renamed.values() : []);
    const unplaced = arrivals.filter(({ path }) => !known.has(path));
    for (const arrival of unplaced.length > mostUnplaced ? [] : unplaced) {
      const left = gone.filter(({ path }) => !renamed.has(path));
      const origin = await originOf(store, arrival, left);
      if (origin) renamed.set(origin, arrival.path);
    }
  }

  const moves: Move[] = [];
  const fits = (move: Move): boolean =>
    ![...newPaths].some((path) => isWithin(path, move.from) && !isWithin(path, move.to)) &&
    [...renamed].every(([from, to]) => !isWithin(from, move.from) || movedPath(from, [move]) === to);
  for (const [from, to] of renamed) {
    if (movedPath(from, moves) === to) continue;
    const widestFirst = Array.from({ length: sharedEnd(from, to) }, (_, n) => ({
      from: above(from, n + 1),
      to: above(to, n + 1),
    })).reverse();
    moves.push(widestFirst.find((move) => move.from && move.to && fits(move)) ?? { from, to });
  }
  return moves;
}

/** The one file of the same type that is the same but for what a rewrite changes. Those nearest in size are tried. */
async function originOf(store: ObjectStore, { path, to }: FileChange, gone: FileChange[]): Promise<string | undefined> {
  if (!to || !isFile(to)) return undefined;
  const sizeOf = async ({ oid }: Entry): Promise<number> => (await store.info(oid))?.size ?? 0;
  const size = await sizeOf(to);
  const candidates: { from: string; entry: Entry; gap: number }[] = [];
  for (const { path: from, to: entry } of gone)
    if (entry && isFile(entry) && posix.extname(from) === posix.extname(path))
      candidates.push({ from, entry, gap: Math.abs((await sizeOf(entry)) - size) });
  const alike: string[] = [];
  for (const { from, entry } of candidates.sort((a, b) => a.gap - b.gap).slice(0, mostCompared))
    if (await isSameFile(store, from, entry, to)) alike.push(from);
  return alike.length === 1 ? alike[0] : undefined;
}

async function isSameFile(store: ObjectStore, path: string, old: Entry, now: Entry): Promise<boolean> {
  if (old.oid === now.oid || (await lostItsCrlf(store, old, now))) return true;
  if (!isFile(old) || !isFile(now)) return false;
  return (await differsInLayout(store, old.oid, now.oid)) || differsInReferences(store, path, old.oid, now.oid);
}

const above = (path: string, levels: number): string => path.split('/').slice(0, -levels).join('/');

/** How many names two paths end with alike. */
function sharedEnd(a: string, b: string): number {
  const [x, y] = [a.split('/').reverse(), b.split('/').reverse()];
  const differs = x.findIndex((name, n) => name !== y[n]);
  return differs < 0 ? x.length : differs;
}
