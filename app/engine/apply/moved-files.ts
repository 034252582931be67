import { entryAt } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import type { Disk } from '../../git/work-tree/disk';
import type { IndexEntry } from '../../git/work-tree/index-file';
import type { FileChange } from '../../model/git/changes';
import { modes, type Oid } from '../../model/git/oid';
import { isWithin } from '../../model/git/paths';
import type { Move } from '../../model/rules/kinds/kind';
import { movedPath } from '../../model/rules/paths';
import type { PathMove } from '../journal/schema';

/** What goes along when folders move, as with `git mv`. Both maps lead from the new path to the present one. */
export interface MovedFiles {
  inIndex: Map<string, string>;
  onDisk: Map<string, string>;
  /** The moves as undo must take them back: file by file where a folder joined another. */
  made: PathMove[];
  /** Files that lie where an uncommitted one must go. */
  inTheWay: string[];
}

export interface MoveRequest {
  moves: readonly PathMove[];
  /** The tree that is checked out, and how it changes. */
  tree: Oid;
  changes: readonly FileChange[];
  index: ReadonlyMap<string, IndexEntry>;
}

const moved = (path: string, move: PathMove): string => movedPath(path, [move]);

/** The moves that the checked-out files really make: a rule can be for other commits only. */
export function movesSeenIn(changes: readonly FileChange[], moves: readonly Move[]): Move[] {
  const added = new Set(changes.flatMap(({ path, from }) => (from ? [] : path)));
  let leaving = changes.flatMap(({ path, to }) => (to ? [] : path));
  return moves.filter((move, n) => {
    const arrives = (path: string): boolean =>
      moved(path, move) !== path && (added.has(moved(path, move)) || added.has(moves.slice(n).reduce(moved, path)));
    if (!leaving.some(arrives)) return false;
    leaving = leaving.map((path) => moved(path, move));
    return true;
  });
}

export async function planMovedFiles(repository: Repository, disk: Disk, request: MoveRequest): Promise<MovedFiles> {
  const { moves, tree, changes, index } = request;
  const result: MovedFiles = { inIndex: new Map(), onDisk: new Map(), made: [], inTheWay: [] };
  if (!moves.length) return result;
  // Git names a repository inside this one by its folder, which then moves whole.
  const untracked = (await repository.git.records(['ls-files', '--others', '-z'])).map((path) =>
    path.replace(/\/$/, ''),
  );
  const leaving = new Set(changes.flatMap(({ path, from, to }) => (to || from?.mode === modes.submodule ? [] : path)));
  const staying = new Set<string>();
  for (const [path, { mode }] of index) {
    if (leaving.has(path)) continue;
    if (mode === modes.submodule || (await entryAt(repository.store, tree, path))) staying.add(path);
  }

  // By where each has got to so far.
  const places = new Map([...leaving, ...index.keys(), ...untracked].map((path) => [path, path]));
  for (const move of moves) {
    const candidates = places.has(move.from) ? [move.from] : [...places.keys()];
    const going = new Set(candidates.filter((path) => moved(path, move) !== path && !staying.has(path)));
    const joins = candidates.some((path) => !going.has(path) && isWithin(path, move.to));
    const steps = [...going].map((from) => ({ from, to: moved(from, move), origin: places.get(from) ?? from }));
    const free = steps.filter(({ to }) => !places.has(to) || going.has(to));
    const blocked = steps.filter(({ to, origin }) => places.has(to) && !going.has(to) && !leaving.has(origin));
    for (const { to } of blocked) result.inTheWay.push(to);
    for (const { from } of free) places.delete(from);
    for (const { to, origin } of free) places.set(to, origin);
    for (const { from, to } of joins ? free : [move]) result.made.push({ from, to });
  }

  const isUntracked = new Set(untracked);
  for (const [path, origin] of places) {
    if (path === origin) continue;
    if (leaving.has(origin) || index.has(origin)) result.inIndex.set(path, origin);
    if (disk.hasFile(origin) || isUntracked.has(origin)) result.onDisk.set(path, origin);
  }
  return result;
}
