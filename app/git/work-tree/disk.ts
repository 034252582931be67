import { lstatSync, readdirSync, type BigIntStats } from 'node:fs';
import { posix } from 'node:path';
import { systemCode } from '../../model/refusals/refusal';
import { diskPath } from '../../system/disk-path';
import { toRaw } from '../../system/text/raw';

/** A look at a work tree that never goes through a symbolic link. It remembers what it saw. */
export class Disk {
  private readonly seen = new Map<string, BigIntStats | null>();

  constructor(readonly root: string) {}

  /** Null where there is nothing, or where something other than a folder lies on the way. */
  stat(path: string): BigIntStats | null {
    let stats = this.seen.get(path);
    if (stats === undefined) {
      const parent = posix.dirname(path);
      stats = parent === '.' || this.stat(parent)?.isDirectory() ? lstat(diskPath(this.root, path)) : null;
      this.seen.set(path, stats);
    }
    return stats;
  }

  /** Whether there is a file or a symbolic link. */
  hasFile(path: string): boolean {
    return this.stat(path)?.isDirectory() === false;
  }

  /** Changes when the file does; null where there is none. */
  stamp(path: string): string | null {
    const stats = this.stat(path);
    return stats && !stats.isDirectory() ? `${stats.size} ${stats.mtimeNs} ${stats.ino}` : null;
  }

  /** The files that would have to go for a file to be written here: one on the way, or all in a folder of this name. */
  obstacles(path: string): string[] {
    for (let parent = posix.dirname(path); parent !== '.'; parent = posix.dirname(parent)) {
      if (this.hasFile(parent)) return [parent];
    }
    return this.filesAt(path);
  }

  private filesAt(path: string): string[] {
    if (!this.stat(path)?.isDirectory()) return this.hasFile(path) ? [path] : [];
    const names = readdirSync(diskPath(this.root, path), { encoding: 'buffer' });
    return names.flatMap((name) => this.filesAt(`${path}/${toRaw(name)}`));
  }
}

function lstat(path: Buffer): BigIntStats | null {
  try {
    return lstatSync(path, { bigint: true });
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(systemCode(error) ?? '')) return null;
    throw error;
  }
}
