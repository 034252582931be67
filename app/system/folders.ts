import { existsSync, readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { Refusal, systemCode } from '../model/refusals/refusal';

export interface FolderListing {
  path: string;
  /** The path with a separator after it, ready for a name. */
  prefix: string;
  parent: string | null;
  entries: { name: string; path: string; kind: 'repository' | 'folder' | 'file' }[];
}

/** For the picker that stands in for native dialogs in a browser. */
export function listFolder(wanted: string | undefined): FolderListing {
  const path = resolve(wanted || homedir());
  try {
    const visible = readdirSync(path, { withFileTypes: true }).filter(({ name }) => name !== '.git');
    const entries = visible.map((entry): FolderListing['entries'][number] => {
      const inner = join(path, entry.name);
      const isFolder =
        entry.isDirectory() || (entry.isSymbolicLink() && existsSync(inner) && statSync(inner).isDirectory());
      return {
        name: entry.name,
        path: inner,
        kind: !isFolder ? 'file' : existsSync(join(inner, '.git')) ? 'repository' : 'folder',
      };
    });
    entries.sort(
      (a, b) =>
        Number(a.kind === 'file') - Number(b.kind === 'file') || a.name.localeCompare(b.name, 'en', { numeric: true }),
    );
    return {
      path,
      prefix: join(path, 'x').slice(0, -1),
      parent: dirname(path) === path ? null : dirname(path),
      entries,
    };
  } catch (error) {
    if (!systemCode(error)) throw error;
    throw new Refusal('no-folder', `The folder ${path} cannot be opened.`, 'Check the path, then try again.');
  }
}

/** The path that a person means: a shell would expand `~`, and Windows' "Copy as path" adds quotes. */
export function typedPath(text: string): string {
  if (existsSync(text)) return text;
  const unquoted = text.trim().replace(/^(["'])(.*)\1$/s, '$2');
  return unquoted.replace(/^~(?=$|[\\/])/, () => homedir());
}
