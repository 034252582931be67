import { parseIdentity, type Identity } from '../../model/git/identity';
import type { Oid } from '../../model/git/oid';
import { subjectOf } from '../../model/text/show';
import { isSigned } from '../objects/commit';
import { readable } from '../objects/commit-text';
import type { ObjectStore } from '../objects/store';

/** A commit, decoded to be shown. */
export interface CommitInfo {
  oid: Oid;
  parents: Oid[];
  subject: string;
  message: string;
  author: Identity;
  signed: boolean;
}

export async function commitInfo(store: ObjectStore, oid: Oid): Promise<CommitInfo> {
  const commit = await store.commit(oid);
  const message = readable(commit, commit.message);
  const author = parseIdentity(readable(commit, commit.author));
  return { oid, parents: commit.parents, subject: subjectOf(message), message, author, signed: isSigned(commit) };
}
