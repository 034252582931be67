import { existsSync } from 'node:fs';
import { delimiter, extname, isAbsolute, join } from 'node:path';

/** Finds a program. Searches PATH itself, because Windows would try the working folder first, and that is the repository. */
export function onPath(name: string): string | undefined {
  const file = process.platform === 'win32' && !extname(name) ? `${name}.exe` : name;
  // Windows allows quotes around an entry.
  const listed = (process.env.PATH ?? '').split(delimiter).map((folder) => folder.replace(/^"(.*)"$/, '$1'));
  const folders = listed.filter((folder) => isAbsolute(folder));
  return folders.map((folder) => join(folder, file)).find((path) => existsSync(path));
}
