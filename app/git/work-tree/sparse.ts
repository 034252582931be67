import { modes } from '../../model/git/oid';
import { removeFolder } from '../../system/remove';
import { editTree } from '../objects/tree-edit';
import type { Repository } from '../repository/repository';
import { readIndex, withScratchIndex } from './index-file';

/**
 * Those of the paths that a sparse checkout leaves off the disk. `sparse-checkout check-rules` needs Git 2.41, so Git
 * checks out empty files of these names in a scratch folder, and its index then tells.
 */
export async function outsideSparseCheckout(repository: Repository, paths: readonly string[]): Promise<Set<string>> {
  if (!paths.length) return new Set();
  const { store, scratch, location } = repository;
  const entry = { mode: modes.file, oid: store.write('blob', Buffer.alloc(0)) };
  const edits = paths.map((path) => ({ path, entry }));
  const tree = await editTree(store, store.emptyTree, edits);
  const folder = scratch.folder('sparse');
  const git = (await withScratchIndex(repository)).with({
    cwd: folder,
    env: { GIT_DIR: location.gitDir, GIT_WORK_TREE: folder },
    config: { 'core.sparseCheckout': 'true', 'submodule.recurse': 'false' },
  });
  await git.run(['read-tree', '-m', '-u', tree]);
  const index = await readIndex(git);
  removeFolder(folder);
  return new Set(paths.filter((path) => index.get(path)?.flags.includes('--skip-worktree')));
}
