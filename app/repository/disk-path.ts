import { join } from 'node:path';
import { fromRaw } from '../text/raw';

/** Where a raw Git path lies under a folder, as bytes, so that a name which is not UTF-8 reaches the disk intact. */
export function diskPath(folder: string, path: string): Buffer {
  return fromRaw(join(folder, path));
}
