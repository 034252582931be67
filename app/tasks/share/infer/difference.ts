import { linesOf } from '../../../engine/rules/extend';
import type { CommitInfo } from '../../../git/history/commit-info';
import { inBatches } from '../../../git/objects/batches';
import type { ObjectStore } from '../../../git/objects/store';
import { diffTrees, entryAt, listFiles } from '../../../git/objects/tree-walk';
import type { FileChange } from '../../../model/git/changes';
import { isFile, type Oid } from '../../../model/git/oid';
import { isGitsOwn } from '../../../model/git/paths';
import type { CallContext } from '../../../model/host/call';
import { Refusal } from '../../../model/refusals/refusal';
import type { Move } from '../../../model/rules/kinds/kind';
import { movedPath } from '../../../model/rules/paths';
import { toRaw } from '../../../system/text/raw';
import type { Matched } from '../replaced';

/** An old history beside the one that replaced it, each commit by what it changes. */
export interface Difference extends Matched {
  changes: Map<Oid, FileChange[]>;
  /** Every path that an old commit gives a version. */
  oldPaths: Set<string>;
  /** Every path in the new history, and in what both are built on. */
  newPaths: Set<string>;
  newVersions: Set<Oid>;
}

export async function changesMadeBy(store: ObjectStore, commit: Oid): Promise<FileChange[]> {
  const {
    tree,
    parents: [parent],
  } = await store.commit(commit);
  // The oldest commits of a shallow clone name parents that it lacks.
  const before = await store.treeOf(parent).catch((error: unknown) => {
    if (error instanceof Refusal) return store.emptyTree;
    throw error;
  });
  return diffTrees(store, before, tree);
}

export async function readDifference(store: ObjectStore, matched: Matched, call: CallContext): Promise<Difference> {
  const { old, fresh } = matched;
  const read = async ({ oid }: CommitInfo): Promise<[Oid, FileChange[]]> => [oid, await changesMadeBy(store, oid)];
  const changes = new Map(await inBatches(store, [...old, ...fresh], call, 'Comparing the two histories', read));
  const versionsIn = (commits: CommitInfo[]): FileChange[] =>
    commits.flatMap(({ oid }) => changes.get(oid) ?? []).filter(({ to }) => to);
  const gained = versionsIn(fresh);
  const newPaths = new Set(gained.map(({ path }) => path));
  for (const shared of new Set(old.flatMap(({ parents }) => parents.filter((oid) => !changes.has(oid)))))
    for (const path of (await store.info(shared)) ? (await listFiles(store, await store.treeOf(shared))).keys() : [])
      newPaths.add(path);
  return {
    ...matched,
    changes,
    oldPaths: new Set(versionsIn(old).map(({ path }) => path)),
    newPaths,
    newVersions: new Set(gained.flatMap(({ to }) => to?.oid ?? [])),
  };
}

/** What each matched commit changes, before and after the rewrite. */
export function pairedChanges({ twins, changes }: Difference): [old: FileChange[], now: FileChange[]][] {
  return Array.from(twins, ([old, now]) => [changes.get(old) ?? [], changes.get(now) ?? []]);
}

/** The lines of a file at the top of a commit. */
export async function linesAt(store: ObjectStore, commit: Oid | undefined, path: string): Promise<string[]> {
  const entry = await entryAt(store, await store.treeOf(commit), path);
  return entry && isFile(entry)
    ? linesOf(toRaw(await store.blob(entry.oid))).filter((line) => !/^#|[\r\0]/.test(line))
    : [];
}

/** The lines that the rewrite added to such a file, in the latest commit that both histories have. */
export async function gainedLines(store: ObjectStore, { old, twins }: Difference, path: string): Promise<string[]> {
  const latest = old.find(({ oid }) => twins.has(oid))?.oid;
  const before = new Set(await linesAt(store, latest, path));
  return (await linesAt(store, latest && twins.get(latest), path)).filter((line) => !before.has(line));
}

/** For each old path whose bytes the rewrite changed, the first and the last pair of an old version and its new one. */
export function versionPairs(difference: Difference, moves: readonly Move[]): Map<string, [old: Oid, now: Oid][]> {
  const byPath = new Map<string, [Oid, Oid][]>();
  for (const [old, now] of pairedChanges(difference)) {
    const after = new Map(now.map(({ path, to }) => [path, to]));
    for (const { path, to: before } of old) {
      const version = after.get(movedPath(path, moves));
      if (before && version && isFile(before) && isFile(version) && before.oid !== version.oid && !isGitsOwn(path))
        byPath.set(path, [...(byPath.get(path)?.slice(0, 1) ?? []), [before.oid, version.oid]]);
    }
  }
  return byPath;
}
