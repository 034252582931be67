import { batchSizes, inBatches } from '../../../git/objects/batches';
import type { ObjectStore } from '../../../git/objects/store';
import type { FileChange } from '../../../model/git/changes';
import { type Entry, isFile, type Oid } from '../../../model/git/oid';
import type { CallContext } from '../../../model/host/call';
import type { Move } from '../../../model/rules/kinds/kind';
import { removedText, type Replacement } from '../../../model/rules/replacements';
import { unicodeText } from '../../../system/text/unicode';
import { type Difference, gainedLines, versionPairs } from './difference';
import { differsInReferences } from './references';

const largestRead = 1 << 20;
const mostReplacements = 200;

export interface Replacements {
  sure: Replacement[];
  /** Seen in one file only, so that a commit may simply have been amended. */
  unsure: Replacement[];
}

/** The patterns of the files that the rewrite moved to Git LFS. */
export async function inferLfs(store: ObjectStore, difference: Difference): Promise<string[]> {
  const gained = await gainedLines(store, difference, '.gitattributes');
  return gained.flatMap(
    (line) => /^([^\s!"]\S*)\s.*\bfilter=lfs\b/.exec(line)?.[1]?.replaceAll('[[:space:]]', ' ') ?? [],
  );
}

/**
 * The texts that the rewrite replaced. This clone has both histories, so a secret is found here and never has to travel.
 * Of each file, the oldest and the newest version that differs are compared.
 */
export async function inferReplacements(
  store: ObjectStore,
  difference: Difference,
  moves: readonly Move[],
  call: CallContext,
): Promise<Replacements> {
  const byPath = versionPairs(difference, moves);
  const compare = async (path: string, [old, now]: [Oid, Oid]): Promise<Replacement[]> => {
    if (moves[0]?.updateReferences && (await differsInReferences(store, path, old, now))) return [];
    return replacementsIn(store, old, now);
  };
  const inFile = async ([path, pairs]: [string, [Oid, Oid][]]): Promise<Replacement[]> =>
    (await Promise.all(pairs.map((pair) => compare(path, pair)))).flat();
  const found = await inBatches(store, [...byPath], call, 'Comparing files', inFile, batchSizes.files);
  const distinct = [...new Map(found.flat().map((each) => [each.find, each])).values()];
  // Another text is taken for a replacement only where two files agree, since a commit may simply have been amended.
  const isSure = ({ find, with: other }: Replacement): boolean =>
    other.includes(removedText) || found.filter((list) => list.some((each) => each.find === find)).length > 1;
  const usable = distinct.length > mostReplacements ? [] : distinct;
  return { sure: usable.filter(isSure), unsure: usable.filter((each) => !isSure(each)) };
}

/** The files in which these changes write one of the replaced texts anew. */
export async function filesRepeating(
  store: ObjectStore,
  changes: readonly FileChange[],
  replacements: readonly Replacement[],
): Promise<string[]> {
  if (!replacements.length) return [];
  const paths = new Set<string>();
  for (const { path, from, to } of changes) {
    const [before = '', after = ''] = await Promise.all(
      [from, to].map(async (entry) => (entry && isFile(entry) && (await textOf(store, entry.oid))) || ''),
    );
    if (replacements.some(({ find }) => after.split(find).length > before.split(find).length)) paths.add(path);
  }
  return [...paths].sort();
}

/** Whether a file's second version is its first with some text replaced, whatever their line endings. */
export async function differsInReplacedText(store: ObjectStore, old: Entry, now: Entry): Promise<boolean> {
  return isFile(old) && isFile(now) && (await replacementsIn(store, old.oid, now.oid)).length > 0;
}

async function replacementsIn(store: ObjectStore, old: Oid, now: Oid): Promise<Replacement[]> {
  const [before, after] = [await textOf(store, old), await textOf(store, now)];
  return before && after && before !== after ? replacementsBetween(before, after) : [];
}

async function textOf(store: ObjectStore, blob: Oid): Promise<string | null> {
  if (((await store.info(blob))?.size ?? Infinity) > largestRead) return null;
  return unicodeText(await store.blob(blob))?.replaceAll('\r\n', '\n') ?? null;
}

/** Those that make exactly the one text of the other. None if something else has happened to it. */
function replacementsBetween(before: string, after: string): Replacement[] {
  const [old, now] = [before.split('\n'), after.split('\n')];
  if (old.length !== now.length) return [];
  const wordsOf = (line = ''): string[] => line.split(/([\s"'=,;()<>]+)/);
  const pairs = new Map<string, string>();
  for (const [n, line] of old.entries()) {
    if (line === now[n]) continue;
    const [a, b] = [wordsOf(line), wordsOf(now[n])];
    while (a.length && a[0] === b[0]) [a, b].forEach((words) => words.shift());
    while (a.length && a.at(-1) === b.at(-1)) [a, b].forEach((words) => words.pop());
    const [find, other] = [a.join(''), b.join('')];
    if (find.trim().length < 4 || other.includes(find) || find.replace(/\s/g, '') === other.replace(/\s/g, ''))
      return [];
    pairs.set(find, other);
  }
  const isExact = [...pairs].reduce((text, [find, other]) => text.split(find).join(other), before) === after;
  return isExact ? Array.from(pairs, ([find, other]) => ({ how: 'literal', find, with: other })) : [];
}
