import { posix } from 'node:path';
import { teamDecision, type TeamProfile } from '../../../firmware/team-profile';
import type { ObjectStore } from '../../../git/objects/store';
import { groupBy } from '../../../model/collections/groups';
import type { Oid } from '../../../model/git/oid';
import { foldersAbove } from '../../../model/git/paths';
import { escapePattern, literalPattern, matcher } from '../../../model/git/patterns';
import type { Move } from '../../../model/rules/kinds/kind';
import { movedPath } from '../../../model/rules/paths';
import { type Difference, gainedLines, pairedChanges } from './difference';

/** Files that the new history lacks, and a pattern for them and their like. */
export interface Removal {
  pattern: string;
  paths: string[];
  /** The rewrite put this very line into .gitignore, or the team's profile has it. */
  isStated: boolean;
}

export interface Removals {
  all: Removal[];
  /** Whether a file is certain to be among what was removed. It may be one that only this clone has. */
  isCertain(path: string): boolean;
  /** Whether the team's profile keeps a file that the rewrite did not remove, whatever pattern it fits. */
  isKept(path: string): boolean;
  /** The removed files' contents, which a new name does not make harmless. */
  versions: Set<Oid>;
}

export async function inferRemovals(
  store: ObjectStore,
  difference: Difference,
  moves: readonly Move[],
  team: TeamProfile,
): Promise<Removals> {
  const { oldPaths, newPaths, newVersions, old, changes } = difference;
  const removed = new Set([...oldPaths].filter((path) => !newPaths.has(movedPath(path, moves))));
  const staying = [...new Set([...oldPaths, ...newPaths])].filter((path) => !removed.has(path));
  const [folders, endings] = [
    new Set(staying.flatMap(foldersAbove)),
    new Set(staying.map((path) => posix.extname(path))),
  ];

  const gained = removed.size ? await gainedLines(store, difference, '.gitignore') : [];
  const decision = teamDecision(team);
  const isKept = (path: string): boolean => !removed.has(path) && decision(path) === 'keep';
  const open = staying.filter((path) => !isKept(path));
  const stated = [...gained, ...team.flatMap(({ remove }) => remove)]
    .filter((line) => !line.startsWith('!'))
    .map((pattern) => ({ pattern, matches: matcher([pattern]) }))
    .filter(({ matches }) => !open.some(matches));
  const folderOf = (path: string): string | undefined => foldersAbove(path).find((each) => !folders.has(each));
  // An ending stands for a kind of file if none is left, and some went from a folder that stays.
  const kinds = new Set(
    [...groupBy(removed, (path) => posix.extname(path))].flatMap(([ending, paths]) =>
      ending && !endings.has(ending) && paths.length > 1 && !paths.every(folderOf) ? ending : [],
    ),
  );
  const wholeFolders = new Set([...removed].flatMap((path) => (kinds.has(posix.extname(path)) ? [] : folderOf(path))));
  const patternFor = (path: string): string => {
    const line = stated.find(({ matches }) => matches(path))?.pattern;
    if (line) return line;
    const folder = folderOf(path);
    if (folder && wholeFolders.has(folder)) return literalPattern(folder);
    return kinds.has(posix.extname(path)) ? `*${escapePattern(posix.extname(path))}` : literalPattern(path);
  };
  const all = Array.from(groupBy(removed, patternFor), ([pattern, paths]) => ({
    pattern,
    paths,
    isStated: stated.some((each) => each.pattern === pattern),
  })).sort((a, b) => b.paths.length - a.paths.length);

  // A file that only unmatched commits touch may have gone with its commit, and not by any rule.
  const filtered = new Set(
    pairedChanges(difference).flatMap(([before]) => before.flatMap(({ path }) => (removed.has(path) ? path : []))),
  );
  const filteredEndings = new Set(
    Array.from(filtered, (path) => posix.extname(path)).filter((each) => each && !endings.has(each)),
  );
  const isStated = matcher(all.flatMap(({ pattern, isStated }) => (isStated ? pattern : [])));
  const inFilteredFolder = matcher(
    all.flatMap(({ pattern, paths }) =>
      pattern.endsWith('/') && paths.some((path) => filtered.has(path)) ? pattern : [],
    ),
  );
  const versions = old
    .flatMap(({ oid }) => changes.get(oid) ?? [])
    .flatMap(({ path, to }) => (to && removed.has(path) ? to.oid : []));
  const empty = store.hash('blob', Buffer.alloc(0));
  return {
    all,
    isKept,
    isCertain(path) {
      if (isKept(path)) return false;
      const signs = [removed.has(path), inFilteredFolder(path), filteredEndings.has(posix.extname(path))];
      return filtered.has(path) || isStated(path) || signs.filter(Boolean).length > 1;
    },
    versions: new Set(versions.filter((oid) => oid !== empty && !newVersions.has(oid))),
  };
}
