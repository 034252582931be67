import type { Commit } from '../../git/objects/commit';
import { readable } from '../../git/objects/commit-text';
import { parseIdentity } from '../../model/git/identity';
import type { Oid } from '../../model/git/oid';
import type { Behaviour, FinalCommit } from '../../model/rules/kinds/kind';
import { show } from '../../model/text/show';
import { guarded } from '../../system/guarded';
import { fromRaw, toRaw } from '../../system/text/raw';

/** Ids that a message quotes are brought up to date, so they do not count. */
export const withoutIds = (message: string): string => message.replace(/\b[\da-f]{7,}\b/g, '#');

export function messageAfter(message: string, rules: readonly Behaviour[]): string {
  const changes = rules.flatMap(({ messages }) => messages ?? []);
  if (!changes.length) return message;
  const text = changes.reduce((now, { proof }) => proof(now, guarded), fromRaw(message).toString('latin1'));
  return toRaw(Buffer.from(text, 'latin1'));
}

export function finalCommit(oid: Oid, commit: Commit): FinalCommit {
  return { oid, people: [readable(commit, commit.author), readable(commit, commit.committer)] };
}

/** Whether two author or committer lines are the same, or differ only as a correction says. */
export function isSamePerson(before: string, after: string, rules: readonly Behaviour[]): boolean {
  if (before === after) return true;
  const fold = (text: string): string => show(text).normalize('NFKC').toLowerCase();
  const [old, now] = [parseIdentity(before), parseIdentity(after)];
  const named = rules
    .flatMap(({ corrections = [] }) => corrections)
    .filter(({ oldEmail }) => fold(oldEmail) === fold(old.email));
  const fits = (part: 'name' | 'email'): boolean =>
    old[part] === now[part] || named.some((correction) => fold(correction[part] ?? '') === fold(now[part]));
  const date = (line: string): string => line.slice(line.lastIndexOf('>'));
  return named.length > 0 && fits('name') && fits('email') && date(before) === date(after);
}

/** What differs, besides the files and the parents, between a commit and what rules made of it. */
export function textFault(old: Commit, now: Commit, rules: readonly Behaviour[]): string | null {
  const message = messageAfter(old.message, rules);
  if (message !== now.message && withoutIds(readable(old, message)) !== withoutIds(readable(now, now.message)))
    return 'the message differs';
  const fields = ['author', 'committer'] as const;
  const field = fields.find((each) => !isSamePerson(readable(old, old[each]), readable(now, now[each]), rules));
  return field ? `the ${field} differs` : null;
}
