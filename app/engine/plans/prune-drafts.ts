import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { systemCode } from '../../model/refusals/refusal';
import { homeFolder } from '../../system/home';
import { removeFile } from '../../system/remove';

const keptForMs = 30 * 24 * 3600 * 1000;

const pathsIn = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
const isOld = (file: string): boolean => Date.now() - statSync(file).mtimeMs > keptForMs;

/** Removes from one repository's drafts folder what nothing needs any more, once it is a month old. */
export function pruneDrafts(folder: string): void {
  try {
    const drafts = pathsIn(folder).filter((path) => path.endsWith('.json'));
    // Nothing says which draft a half-resolved conflict belongs to.
    if (!drafts.length) for (const file of pathsIn(join(folder, 'conflicts')).filter(isOld)) removeFile(file);
    for (const file of pathsIn(join(folder, 'replaced')).filter(isOld)) removeFile(file);
    const old = pathsIn(join(folder, 'content')).filter(isOld);
    if (!old.length) return;
    const workspaces = pathsIn(join(homeFolder(), 'ide')).map((home) => join(home, 'record.json'));
    const records = [
      ...drafts,
      ...['conflicts', 'cleanup'].flatMap((name) => pathsIn(join(folder, name))),
      ...workspaces.filter(existsSync),
    ];
    // As text, so that a damaged or newer record keeps its content too.
    const named = new Set(records.flatMap((file) => readFileSync(file, 'latin1').match(/[0-9a-f]{40,}/g) ?? []));
    for (const file of old) if (!named.has(basename(file))) removeFile(file);
  } catch (error) {
    // Another window is at the same job, or holds a file. It can wait until next time.
    if (!systemCode(error)) throw error;
  }
}
