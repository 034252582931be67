import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, posix, sep } from 'node:path';
import { entryAt, listFiles } from '../../git/objects/tree-walk';
import type { Setting } from '../../git/repository/config';
import type { Repository } from '../../git/repository/repository';
import { type Entry, isFile, modes, type Oid } from '../../model/git/oid';
import { isSafePath } from '../../model/git/safe-path';
import { diskPath } from '../../system/disk-path';

export const ownDriverKey = 'merge.respin.driver';

/** A word of a shell command, with the quotes around it. */
const word = /"[^"]*"|'[^']*'|[^\s"';|&<>()]+/g;

/**
 * Git runs a merge driver at the top of the project, so its command may name a script there by a relative path.
 * Respin merges in a scratch folder, and therefore gives Git the command with those paths in full.
 */
export class MergeDrivers {
  private drivers: Promise<Setting[]> | undefined;
  private readonly copies = new Map<string, Promise<string>>();

  constructor(private readonly repository: Repository) {}

  /** The settings to override for a merge that builds on `tree`. Usually there are none. */
  async settingsFor(tree: Oid): Promise<Record<string, string>> {
    const settings: Record<string, string> = {};
    for (const { key, value } of await (this.drivers ??= this.readDrivers())) {
      // What Respin settles beyond Git waits for the user's word, so a preview merges by lines in place of its driver.
      if (key === ownDriverKey) {
        settings[key] = 'git merge-file -q --marker-size=%L %A %O %B';
        continue;
      }
      const words = [...value.matchAll(word)];
      const paths = await Promise.all(words.map(([text], n) => this.locate(tree, text, n === 0)));
      let n = 0;
      if (paths.some(Boolean)) settings[key] = value.replace(word, (text) => quoted(paths[n++]) ?? text);
    }
    return settings;
  }

  /** None for a repository that is not trusted: even the user's own setting must not run a script of that project. */
  private async readDrivers(): Promise<Setting[]> {
    const { repository } = this;
    const config = await repository.config();
    const drivers = config.settings.filter(({ key }) => /^merge\..+\.driver$/s.test(key));
    if (!drivers.length || !repository.isTrusted) return [];
    return [...new Map(drivers.map((setting) => [setting.key, setting])).values()];
  }

  /** As in Git's rebase, a tracked script is that of the commit being built on. Any other is the one on disk. */
  private async locate(tree: Oid, text: string, isProgram: boolean): Promise<string | null> {
    const { store, location } = this.repository;
    const given = text.replace(/^(["'])(.*)\1$/s, '$2');
    // A program without a slash is looked for on PATH.
    if (!(isProgram ? /\// : /[./]\w/).test(given) || /^-|[%$]/.test(given) || isAbsolute(given)) return null;
    const path = posix.normalize(given);
    const entry = isSafePath(path) ? await entryAt(store, tree, path) : null;
    if (entry && isFile(entry)) return this.copyOf(tree, path, entry);
    const onDisk = location.workTree && join(location.workTree, path);
    return onDisk && existsSync(onDisk) ? onDisk : null;
  }

  /** A script comes with the rest of its folder, which it may load. One at the top comes with those of its kind. */
  private async copyOf(tree: Oid, path: string, entry: Entry): Promise<string> {
    const { store } = this.repository;
    const [folder, name] = [posix.dirname(path), posix.basename(path)];
    const holder = folder === '.' ? null : await entryAt(store, tree, folder);
    const isAlike = (other: string): boolean => posix.extname(other) === posix.extname(name);
    const files: [string, Entry][] = holder
      ? [...(await listFiles(store, holder.oid))]
      : [[name, entry], ...[...(await store.tree(tree))].filter(([other, each]) => isFile(each) && isAlike(other))];
    const key = holder?.oid ?? JSON.stringify(files);
    const copy = this.copies.get(key) ?? this.write(files);
    this.copies.set(key, copy);
    return join(await copy, name);
  }

  private async write(files: [string, Entry][]): Promise<string> {
    const folder = this.repository.scratch.folder('driver');
    for (const [path, entry] of files) {
      if (!isSafePath(path) || !isFile(entry)) continue;
      mkdirSync(diskPath(folder, posix.dirname(path)), { recursive: true });
      const mode = entry.mode === modes.executable ? 0o755 : 0o644;
      writeFileSync(diskPath(folder, path), await this.repository.store.blob(entry.oid), { mode });
    }
    return folder;
  }
}

/** For Git, which expands `%`, and then for the POSIX shell that it uses on Windows too. */
function quoted(path: string | null | undefined): string | undefined {
  return path ? `'${path.replaceAll(sep, '/').replaceAll('%', '%%').replaceAll("'", `'\\''`)}'` : undefined;
}
