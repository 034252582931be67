import type { ObjectStore } from '../../git/objects/store';
import { isFile, type Entry, type Oid } from '../../model/git/oid';
import { gitLines } from '../../model/text/lines';
import { differences, type Difference } from '../../model/text/match';
import { combineTrees } from './in-memory';

/** Some changed lines with an unchanged one on either side, before and after. */
interface Replacement {
  old: Buffer;
  fresh: Buffer;
}

const largestGuessed = 2 << 20;
const atOnce = 64;

/**
 * Guesses each of `trees` with the change from `base` to `placed` made to it, by finding the changed lines and replacing
 * them. That is no merge and must never be taken for one, but it is usually right and costs no process.
 * The guesses end before the first tree in which the lines are not found.
 */
export async function guessTrees(
  store: ObjectStore,
  base: Oid,
  placed: Oid,
  trees: Oid[],
  signal?: AbortSignal,
): Promise<Oid[]> {
  const changes = new Map<string, Promise<Replacement[] | null>>();
  const guessFile = async (from: Entry, to: Entry, target: Entry): Promise<Entry | null> => {
    if (![from, to, target].every(isFile)) return null;
    const change = changes.get(from.oid + to.oid) ?? replacementsBetween(store, from.oid, to.oid);
    changes.set(from.oid + to.oid, change);
    const replacements = await change;
    const bytes =
      replacements && (await isSmall(store, target.oid)) && replaceIn(await store.blob(target.oid), replacements);
    return bytes
      ? { mode: from.mode === to.mode ? target.mode : to.mode, oid: store.write('blob', bytes, from.oid) }
      : null;
  };

  const guesses: Oid[] = [];
  for (let at = 0; at < trees.length; at += atOnce) {
    signal?.throwIfAborted();
    for (const guess of await Promise.all(
      trees.slice(at, at + atOnce).map((applied) => combineTrees(store, { base, placed, applied }, guessFile)),
    )) {
      if (!guess) return guesses;
      guesses.push(guess);
    }
    await store.flushIfFull();
  }
  return guesses;
}

async function isSmall(store: ObjectStore, oid: Oid): Promise<boolean> {
  return ((await store.info(oid))?.size ?? Infinity) <= largestGuessed;
}

async function replacementsBetween(store: ObjectStore, from: Oid, to: Oid): Promise<Replacement[] | null> {
  if (!(await isSmall(store, from)) || !(await isSmall(store, to))) return null;
  const [before, after] = [await store.blob(from), await store.blob(to)];
  if (before.includes(0)) return null;
  const [a, b] = [gitLines(before.toString('latin1')), gitLines(after.toString('latin1'))];
  const around = (lines: string[], start: number, end: number): Buffer =>
    Buffer.from(lines.slice(Math.max(0, start - 1), end + 1).join(''), 'latin1');
  // Changes one line apart share that line, so they become one.
  const joined = differences(a, b).reduce<Difference[]>((all, next) => {
    const last = all.at(-1);
    if (last && next.aStart - last.aEnd < 2) all[all.length - 1] = { ...last, aEnd: next.aEnd, bEnd: next.bEnd };
    else all.push(next);
    return all;
  }, []);
  return joined.map(({ aStart, aEnd, bStart, bEnd }) => ({
    old: around(a, aStart, aEnd),
    fresh: around(b, bStart, bEnd),
  }));
}

/** Null unless each old text is there exactly once, in order. */
function replaceIn(bytes: Buffer, replacements: Replacement[]): Buffer | null {
  const pieces: Buffer[] = [];
  let at = 0;
  for (const { old, fresh } of replacements) {
    const found = bytes.indexOf(old, at);
    if (found < 0 || bytes.includes(old, found + 1)) return null;
    pieces.push(bytes.subarray(at, found), fresh);
    at = found + old.length;
  }
  return Buffer.concat([...pieces, bytes.subarray(at)]);
}
