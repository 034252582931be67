import { survivingHeaders, type Commit } from '../../git/objects/commit';
import { readable, withText } from '../../git/objects/commit-text';
import { parseIdentity } from '../../model/git/identity';
import type { Oid } from '../../model/git/oid';
import { groupMessage } from '../../model/plan/message';
import type { Author, Step, StepId } from '../../model/plan/schema';
import { sure } from '../../model/refusals/refusal';
import type { Source } from './sources';

/** The lines that name the user: the committer of every commit that changes, and the author of every new one. */
export interface Stamps {
  author: string;
  committer: string;
}

export function originalMessage(source: Source | undefined): string {
  return source ? readable(source.commit, source.commit.message) : '';
}

/** The commit that a group of steps makes; or the id of its source, where that needs no change. */
export function commitFor(
  group: Step[],
  sources: ReadonlyMap<StepId, Source>,
  tree: Oid,
  parents: Oid[],
  stamps: Stamps,
  force: boolean,
): Commit | Oid {
  const first = sure(group[0], 'step in a group');
  const source = first.source ? sources.get(first.id) : undefined;
  const message = groupMessage(group, ({ id }) => originalMessage(sources.get(id)));
  const reworded = message !== originalMessage(source);
  const old: Commit = source?.commit ?? { tree, parents, ...stamps, headers: [], message: '' };
  const authored = first.author ? withAuthor(old, first.author) : old;
  const isSame =
    !reworded && authored.author === old.author && old.tree === tree && old.parents.join() === parents.join();
  if (source && !source.emptiedByRules && isSame && !force) return source.oid;
  const moved = { ...authored, tree, parents, headers: survivingHeaders(authored.headers, parents) };
  return withText(moved, { committer: stamps.committer, ...(reworded ? { message } : {}) });
}

/** What is not replaced keeps its bytes. */
function withAuthor(commit: Commit, { name, email, time }: Author): Commit {
  const end = commit.author.lastIndexOf('>') + 1;
  const moment = time ? ` ${time}` : commit.author.slice(end);
  if (name === undefined && email === undefined) return { ...commit, author: commit.author.slice(0, end) + moment };
  const old = parseIdentity(readable(commit, commit.author));
  return withText(commit, { author: `${name ?? old.name} <${email ?? old.email}>${moment}` });
}
