import { isWithin, relocated } from '../git/paths';
import { matcher, type Matcher } from '../git/patterns';
import type { Behaviour, Move } from './kinds/kind';

export const movesOf = (rules: readonly Behaviour[]): Move[] => rules.flatMap(({ move }) => move ?? []);

/** Where the moves, one after another, take a path. */
export function movedPath(path: string, moves: readonly Move[]): string {
  for (const { from, to } of moves) {
    // Into a folder of its own: what is there already stays, or a second run would nest it deeper.
    const hasArrived = isWithin(to, from) && isWithin(path, to);
    // Git reads .gitmodules at the top only.
    if (isWithin(path, from) && !hasArrived && (from || path !== '.gitmodules')) path = relocated(path, from, to);
  }
  return path;
}

/** For each path, the size above which the rules remove a version of it: -1 for all versions, Infinity for none. */
export function sizeLimits(rules: readonly Behaviour[]): (path: string) => number {
  const selections = rules.flatMap(({ select }) => (select ? { ...select, matches: matcher(select.patterns) } : []));
  const removals = selections.filter(({ verdict }) => verdict === 'remove');
  const keeps = selections.filter(({ verdict }) => verdict === 'keep');
  return (path) => {
    let limit = Infinity;
    for (const { matches, largerThan = -1 } of removals) if (largerThan < limit && matches(path)) limit = largerThan;
    return limit < Infinity && keeps.some(({ matches }) => matches(path)) ? Infinity : limit;
  };
}

/** The paths that the rules remove from every commit, in every version. */
export function alwaysRemoved(rules: readonly Behaviour[]): Matcher {
  const limitOf = sizeLimits(rules.filter(({ select, range }) => !range || select?.verdict === 'keep'));
  return (path) => limitOf(path) < 0;
}

/** The paths that the moves take to this one. */
export function oldPathsOf(path: string, moves: readonly Move[]): string[] {
  let paths = [path];
  for (const { from, to } of [...moves].reverse()) {
    paths = paths.flatMap((each) => (isWithin(each, to) ? [each, relocated(each, to, from)] : each));
  }
  return [...new Set(paths)].filter((old) => movedPath(old, moves) === path);
}
