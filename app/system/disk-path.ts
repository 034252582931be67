import native, { type PlatformPath } from 'node:path';
import { fromRaw } from './text/raw';

/**
 * Where a raw Git path lies under a folder, as bytes, so that a name which is not UTF-8 reaches the disk intact.
 * Node 20 lifts Windows' limit of 260 characters only for strings, and past it a file would seem to be absent.
 */
export function diskPath(folder: string, path: string, system: PlatformPath = native): Buffer {
  return fromRaw(system.toNamespacedPath(system.join(folder, path)));
}
