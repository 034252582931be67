import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { editTree } from '../../git/objects/tree-edit';
import { entryAt } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import { gitFailure } from '../../git/run/failure';
import { Git } from '../../git/run/git';
import type { MergeOptions } from '../../model/conflict/schema';
import type { PathEdit } from '../../model/git/changes';
import { asOid, type Oid } from '../../model/git/oid';
import { joinRecords } from '../../system/text/raw';
import { quietMerge, unattended } from './hunks';
import type { MergeResult } from './merge-tree-output';
import { conflictsOfIndex } from './unmerged';

/**
 * A temporary repository that shares the real one's objects and settings, for `git merge` itself to run in:
 * `merge-tree` has no strategies, and no options before Git 2.43.
 */
export class ScratchCheckout {
  private constructor(
    private readonly repository: Repository,
    private readonly options: MergeOptions,
    private readonly folder: string,
  ) {}

  static async create(repository: Repository, options: MergeOptions): Promise<ScratchCheckout> {
    const { location, scratch, store } = repository;
    const folder = scratch.folder('checkout');
    const format = `--object-format=${store.emptyTree.length === 64 ? 'sha256' : 'sha1'}`;
    const git = await Git.at(folder);
    await git.run(['init', '-q', '--template=', format]);
    await git.run(['config', 'include.path', join(location.commonDir, 'config')]);
    const real = (name: string): string =>
      existsSync(join(location.commonDir, name)) ? readFileSync(join(location.commonDir, name), 'latin1') : '';
    const put = (name: string, text: string): void => writeFileSync(join(folder, '.git', name), text, 'latin1');
    mkdirSync(join(folder, '.git', 'info'), { recursive: true });
    put('info/attributes', `${real('info/attributes')}\n* -filter\n.gitattributes -text\n`);
    put('info/sparse-checkout', '.gitattributes\n');
    if (real('shallow')) put('shallow', real('shallow'));
    return new ScratchCheckout(repository, options, folder);
  }

  /** Merges two commits. `plain` is their merge without options, which says more about each conflict that remains. */
  async merge(
    placed: Oid,
    applied: Oid,
    plain: MergeResult,
    drivers: Record<string, string>,
    signal?: AbortSignal,
  ): Promise<MergeResult> {
    const { store } = this.repository;
    const { strategy, flags = [] } = this.options;
    const git = (await store.git()).with({
      cwd: this.folder,
      env: { GIT_DIR: join(this.folder, '.git'), GIT_WORK_TREE: this.folder },
      config: {
        ...drivers,
        ...unattended(this.folder),
        // `resolve` is a script that merges files on disk. The others need only the attributes there.
        'core.sparseCheckout': String(strategy !== 'resolve'),
        'core.sparseCheckoutCone': 'false',
        'index.sparse': 'false',
        'submodule.recurse': 'false',
        'merge.conflictStyle': 'merge',
        'merge.renormalize': 'false',
      },
    });
    await git.run(['checkout', '-q', '-f', '--detach', placed], { signal });
    const how = ['-s', 'ort', ...(strategy === 'subtree' ? ['-Xsubtree'] : []), ...flags.map((flag) => `-X${flag}`)];
    const args = ['merge', ...(strategy === 'resolve' ? ['-s', strategy] : how), ...quietMerge];
    const { code, stderr } = await git.run([...args, '--allow-unrelated-histories', applied], {
      expect: [0, 1],
      signal,
    });
    const records = code ? await git.records(['ls-files', '--unmerged', '-z']) : [];
    const unlisted = code ? plain.conflicts.filter(({ files }) => !files.length) : [];
    if (code && !records.length && !unlisted.length) throw gitFailure(args, stderr);
    const paths = records.map((record) => record.slice(record.indexOf('\t') + 1));
    if (paths.length) await git.run(['update-index', '--force-remove', '-z', '--stdin'], { input: joinRecords(paths) });
    const merged = asOid(await git.text(['write-tree']));
    const conflicts = conflictsOfIndex(records, plain.conflicts).map((conflict) => ({ ...conflict, setAside: [] }));
    const edits: PathEdit[] = [];
    for (const { path } of conflicts.flatMap(({ files }) => files)) {
      if (!(await entryAt(store, merged, path))) edits.push({ path, entry: await entryAt(store, plain.tree, path) });
    }
    return { tree: await editTree(store, merged, edits), conflicts: [...conflicts, ...unlisted] };
  }

  remove(): Promise<void> {
    return rm(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
