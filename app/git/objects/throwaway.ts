import type { Oid } from '../../model/git/oid';
import type { ObjectStore } from './store';

/** A commit that exists only to give `merge-tree` the ancestry that it should see. */
export function throwawayCommit(store: ObjectStore, tree: Oid, parents: Oid[]): Oid {
  const nobody = 'Respin <> 1 +0000';
  return store.writeCommit({ tree, parents, author: nobody, committer: nobody, headers: [], message: '' });
}
