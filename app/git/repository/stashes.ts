import { isOid, type Oid } from '../../model/git/oid';
import type { Git } from '../run/git';

export interface Stash {
  oid: Oid;
  message: string;
  /** Seconds since 1970, and the zone. */
  time: string;
}

/** Newest first, as `git stash list` numbers them. */
export async function listStashes({ git }: { git: Git }): Promise<Stash[]> {
  const args = ['log', '--walk-reflogs', '--date=raw', '--format=%H %gd %gs', '--ignore-missing', 'refs/stash', '--'];
  const lines = (await git.text(args, { expect: 'any' })).matchAll(/^(\w+) \S*@\{(\d+ [+-]\d+)\} ?(.*)$/gm);
  return [...lines].flatMap(([, oid, time = '', message = '']) => (isOid(oid) ? { oid, message, time } : []));
}

/**
 * Puts stashes in the place of others. Git can only add to the top of the list, so the whole list is added again before
 * the old entries go: a crash leaves some twice and loses none, and a second run puts that right.
 */
export async function replaceStashes(git: Git, replacements: ReadonlyMap<Oid, Oid>): Promise<void> {
  const present = replacements.size ? await listStashes({ git }) : [];
  if (!present.some(({ oid }) => replacements.has(oid))) return;
  const oldestFirst = present.reverse().map((stash) => ({ ...stash, oid: replacements.get(stash.oid) ?? stash.oid }));
  const wanted = [...new Map(oldestFirst.map((stash) => [stash.oid, stash])).values()];
  for (const { oid, message, time } of wanted) {
    const args = ['update-ref', '--create-reflog', '-m', message || 'WIP', 'refs/stash', oid];
    await git.run(args, { env: { GIT_COMMITTER_DATE: `@${time}` } });
  }
  const old = (await listStashes({ git })).slice(wanted.length).map(() => `refs/stash@{${wanted.length}}`);
  if (old.length) await git.run(['reflog', 'delete', '--rewrite', ...old]);
}
