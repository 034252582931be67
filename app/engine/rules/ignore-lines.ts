import ignore from 'ignore';
import type { ObjectStore } from '../../git/objects/store';
import { type Entry, isFile } from '../../model/git/oid';
import { folderPart, foldersAbove, isWithin, namePart } from '../../model/git/paths';
import { isBroad, literalPattern, matcher, type Matcher } from '../../model/git/patterns';
import type { Behaviour } from '../../model/rules/kinds/kind';
import { movedPath } from '../../model/rules/paths';
import { toRaw } from '../../system/text/raw';
import { linesOf } from './extend';
import { movePatterns } from './moved-patterns';

/**
 * Lines for .gitignore that cover these patterns and spare these paths. Git never looks inside an ignored folder, so
 * each folder on the way to a spared file is let back in, and its other contents shut out again.
 */
export function ignoreLines(patterns: readonly string[], spared: Iterable<string>): string[] {
  const ignores = matcher(patterns);
  const files = [...new Set(spared)].filter(ignores).sort();
  const folders = [...new Set(files.flatMap(foldersAbove))].filter(ignores).sort();
  return [
    ...new Set(patterns),
    ...folders.flatMap((folder) => [`!${literalPattern(folder)}`, `${literalPattern(folder)}*`]),
    ...files.map((file) => `!${literalPattern(file)}`),
  ];
}

/** What the .gitignore files among these files exclude. */
export async function ignoredBy(store: ObjectStore, files: ReadonlyMap<string, Entry>): Promise<Matcher> {
  const lists = new Map(
    await Promise.all(
      [...files]
        .filter(([path, entry]) => namePart(path) === '.gitignore' && isFile(entry))
        .map(async ([path, { oid }]) => {
          const list = ignore({ ignorecase: false, allowRelativePaths: true }).add(toRaw(await store.blob(oid)));
          return [folderPart(path), list] as const;
        }),
    ),
  );
  const excluded = (path: string): boolean => {
    for (const folder of ['', ...foldersAbove(path)].reverse()) {
      const verdict = lists.get(folder)?.test(path.slice(folder.length));
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  };
  return (path) => [...foldersAbove(path), path].some(excluded);
}

/** A rule that ends somewhere says nothing of the files from then on. */
export const lastingRules = (rules: readonly Behaviour[]): Behaviour[] => rules.filter(({ range }) => !range?.to);

/** What the rules remove for good, whatever its size, and then these lines. */
export function ignoredPatterns(rules: readonly Behaviour[], lines: readonly string[]): string[] {
  const removed = lastingRules(rules).flatMap(({ select }) =>
    select?.verdict === 'remove' && select.largerThan === undefined ? select.patterns : [],
  );
  return [...removed.filter((pattern) => !isBroad(pattern)), ...lines];
}

/**
 * The lines and the paths that stay, as the rules' moves leave them. Rules name files by their old paths, and removed
 * files go along with their folder on disk. Where a move has a range, both places are needed.
 */
export function afterMoves(
  rules: readonly Behaviour[],
  lines: readonly string[],
  paths: readonly string[],
): { lines: readonly string[]; paths: readonly string[] } {
  for (const { move, range } of rules) {
    if (!move) continue;
    const takesFiles = paths.some((path) => isWithin(path, move.from));
    paths = [...(range ? paths : []), ...paths.map((path) => movedPath(path, [move]))];
    const isVacated = !range && paths.some((path) => isWithin(path, move.to));
    const seen = { ...move, isFolder: true, folder: '', target: '', spared: new Set<string>() };
    lines = lines.flatMap((line) => {
      const moved = linesOf(movePatterns(line, '.gitignore', seen).text);
      // What is removed whole stays where it is, and must not shut out the place that it would have gone to.
      if (move.from && matcher([line])(`${move.from}/`)) return takesFiles ? [line, ...moved] : line;
      return isVacated && moved.length ? moved : [line, ...moved];
    });
  }
  return { lines, paths };
}
