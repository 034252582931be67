import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ownFiles } from './own-files';

/** The folder that holds Respin's package.json and dist/, whether this code runs from source or from a bundle. */
export function packageRoot(): string {
  const start = dirname(fileURLToPath(import.meta.url));
  let folder = start;
  while (!ownFiles.existsSync(join(folder, 'package.json'))) {
    if (folder === dirname(folder)) throw new Error(`There is no package.json above ${start}.`);
    folder = dirname(folder);
  }
  return folder;
}
