import { readFileSync } from 'node:fs';
import type { Repository } from '../../git/repository/repository';
import type { Disk } from '../../git/work-tree/disk';
import type { IndexEntry } from '../../git/work-tree/index-file';
import { type Entry, isFile, type Oid } from '../../model/git/oid';
import { holdsIncludes, holdsReferences, largestFollowed, referencesIn } from '../../model/projects/references';
import { advice, type Warning } from '../../model/refusals/warning';
import type { Move } from '../../model/rules/kinds/kind';
import { movedPath } from '../../model/rules/paths';
import { listOf } from '../../model/text/show';
import { diskPath } from '../../system/disk-path';
import { bytesLike, rawOrUtf16 } from '../../system/text/unicode';
import { followInProject, followInSource, Headers } from '../rules/moved-references';

/** Makes the paths and `#include` lines of uncommitted work follow moves, as those of the commits do. */
export class LocalReferences {
  private readonly headers: Headers[];

  private constructor(
    private readonly repository: Repository,
    private readonly moves: readonly Move[],
    private readonly index: ReadonlyMap<string, IndexEntry>,
    private readonly untracked: readonly string[],
  ) {
    const paths = [...index.keys(), ...untracked];
    this.headers = moves.map(
      (move, n) =>
        new Headers(
          paths.map((path) => movedPath(path, moves.slice(0, n))),
          move,
        ),
    );
  }

  /** Null unless one of the moves updates references. */
  static async of(
    repository: Repository,
    moves: readonly Move[],
    index: ReadonlyMap<string, IndexEntry>,
  ): Promise<LocalReferences | null> {
    if (!moves.some(({ updateReferences }) => updateReferences)) return null;
    const untracked = await repository.git.records(['ls-files', '--others', '--exclude-standard', '-z']);
    return new LocalReferences(repository, moves, index, untracked);
  }

  /** `path` is where the file is before the moves. */
  async follow(path: string, entry: Entry | null): Promise<Entry | null> {
    const { store } = this.repository;
    if (!entry || !isFile(entry) || !holdsReferences(path)) return entry;
    if (((await store.info(entry.oid))?.size ?? Infinity) > largestFollowed) return entry;
    const bytes = this.followed(path, await store.blob(entry.oid));
    return bytes ? { mode: entry.mode, oid: store.write('blob', bytes) } : entry;
  }

  /** The tracked files in which something that differs from `tree` has to follow, be it staged or not. */
  async editedFiles(tree: Oid, disk: Disk): Promise<string[]> {
    const differing = (...options: string[]): Promise<string[]> =>
      this.repository.git.records(['diff-index', ...options, '--name-only', '--no-renames', '-z', tree]);
    const found: string[] = [];
    for (const path of new Set([...(await differing()), ...(await differing('--cached'))])) {
      const staged = this.index.get(path);
      if (!staged || staged.unmerged) continue;
      if (this.isStaleOnDisk(path, disk) || (await this.follow(path, staged)) !== staged) found.push(path);
    }
    return found;
  }

  /** The untracked files that would have to follow. Their bytes are never changed. */
  untrackedFiles(disk: Disk): string[] {
    return this.untracked.filter((path) => this.isStaleOnDisk(path, disk));
  }

  isStaleOnDisk(path: string, disk: Disk, place = path): boolean {
    const stats = holdsReferences(path) ? disk.stat(place) : null;
    if (!stats?.isFile() || stats.size > largestFollowed) return false;
    return this.followed(path, readFileSync(diskPath(disk.root, place))) !== null;
  }

  /** Null if nothing in it changes. */
  private followed(path: string, bytes: Buffer): Buffer | null {
    const before = rawOrUtf16(bytes);
    const after = this.moves.reduce((text, move, n) => {
      if (!move.updateReferences) return text;
      const holder = movedPath(path, this.moves.slice(0, n));
      if (!holdsIncludes(holder)) return followInProject(text, holder, move);
      const includes = referencesIn(holder, text);
      return followInSource(
        text,
        includes,
        includes.map((include) => this.headers[n]?.follow(holder, include) ?? null),
      );
    }, before);
    return after === before ? null : bytesLike(bytes, after);
  }
}

export const unfollowedWarning = (paths: readonly string[]): Warning =>
  advice(
    'untracked-references',
    `Git does not track ${listOf(paths)}, so ${paths.length > 1 ? 'their' : 'its'} paths and #include lines will still name the old place. To have them follow, stage ${paths.length > 1 ? 'the files' : 'the file'} first (git add).`,
  );
