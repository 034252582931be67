import type { Commit } from '../../git/objects/commit';
import type { ObjectStore } from '../../git/objects/store';
import type { Oid } from '../../model/git/oid';
import type { Rewrite } from '../../model/git/rewrite';
import type { Step, StepId } from '../../model/plan/schema';

/** The commit that a step picks or reverts, as the rules leave it. Its change is the difference from `baseTree` to its own tree. */
export interface Source {
  oid: Oid;
  commit: Commit;
  baseTree: Oid;
  /** Then this is the original commit, good for its message and author alone. */
  emptiedByRules: boolean;
}

export async function readSources(
  store: ObjectStore,
  ruled: Rewrite,
  steps: readonly Step[],
): Promise<[StepId, Source][]> {
  const read = async (id: StepId, original: Oid): Promise<[StepId, Source]> => {
    const emptiedByRules = ruled.dropped.has(original);
    const oid = emptiedByRules ? original : (ruled.commits.get(original) ?? original);
    const commit = await store.commit(oid);
    const baseTree = emptiedByRules ? commit.tree : await store.treeOf(commit.parents[0]);
    return [id, { oid, commit, baseTree, emptiedByRules }];
  };
  return Promise.all(
    steps.flatMap(({ id, source, reverts }) => {
      const original = source ?? reverts;
      return original ? [read(id, original)] : [];
    }),
  );
}
