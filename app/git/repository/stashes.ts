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
