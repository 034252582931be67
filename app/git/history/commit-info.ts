import { type Identity, parseIdentity } from '../../model/git/identity';
import { asOid, type Oid } from '../../model/git/oid';
import { subjectOf } from '../../model/text/show';
import { isSigned, parseHeaders } from '../objects/commit';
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

/** The subject of a commit, or of the one that a tag leads to. Null for any other object. */
export async function subjectAt(store: ObjectStore, oid: Oid): Promise<string | null> {
  const type = (await store.info(oid))?.type;
  if (type === 'commit') return (await commitInfo(store, oid)).subject;
  if (type !== 'tag') return null;
  return subjectAt(store, asOid(new Map(parseHeaders(await store.read(oid, 'tag')).headers).get('object')));
}
