import type { Git } from '../../git/run/git';
import type { Oid } from '../../model/git/oid';
import { parseMergeTree, type MergeResult } from './merge-tree-output';

const config = { 'merge.conflictStyle': 'merge', 'merge.renormalize': 'false' };

/** Merges pairs of commits in one process. Its input is closed at once: before 2.49, Git holds its answers until then. */
export async function mergeTrees(git: Git, pairs: [Oid, Oid][], signal?: AbortSignal): Promise<MergeResult[]> {
  const input = pairs.map((pair) => `${pair.join(' ')}\n`).join('');
  const args = ['merge-tree', '--stdin', '--allow-unrelated-histories'];
  return parseMergeTree(await git.records(args, { input, config, signal }));
}
