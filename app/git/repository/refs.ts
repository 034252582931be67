import { asOid, isOid, type Oid } from '../../model/git/oid';
import { Refusal } from '../../model/refusals/refusal';
import { show } from '../../model/text/show';
import type { Repository } from './repository';

export interface Ref {
  /** In full, such as `refs/heads/main`. */
  name: string;
  /** For an annotated tag, the tag object. */
  oid: Oid;
  /** The commit that it leads to; null for a tag on anything else. */
  commit: Oid | null;
  upstream: string | null;
}

export interface Refs {
  /** All but symbolic refs and Respin's own. */
  all: Map<string, Ref>;
  /** The checked-out branch, which may have no commits yet, or `HEAD` when there is none. */
  current: string;
  head: Oid | null;
}

export const isBranch = (name: string): boolean => name.startsWith('refs/heads/');
export const isTag = (name: string): boolean => name.startsWith('refs/tags/');
export const isRemote = (name: string): boolean => name.startsWith('refs/remotes/');
/** What the server calls a remote-tracking branch: "main" for refs/remotes/origin/main. */
export const nameOnRemote = (name: string): string => name.split('/').slice(3).join('/');

/** A branch that holds the old history of another. It never follows a rewrite. */
export const isOldHistory = (name: string): boolean => /^refs\/heads\/was(-\d+)?\//.test(name);

export async function readRefs(repository: Pick<Repository, 'git'>): Promise<Refs> {
  const fields = '%(refname) %(objectname) %(objecttype) %(*objectname) %(*objecttype) %(upstream) %(symref) %(HEAD)';
  const lines = await repository.git.lines(['for-each-ref', `--format=${fields}`]);
  // No branch is marked while HEAD is detached, or on a branch with no commits.
  const [marked] = lines.find((line) => line.endsWith(' *'))?.split(' ') ?? [];
  const symbolic = marked ?? (await repository.git.text(['symbolic-ref', '-q', 'HEAD'], { expect: [0, 1] }));
  const all = new Map<string, Ref>();
  for (const line of lines) {
    const [name = '', id, type, peeled, peeledType, upstream, symref] = line.split(' ');
    if (symref || name.startsWith('refs/respin/')) continue;
    const oid = asOid(id);
    // Before Git 2.45, `*` peels one tag only.
    const commit =
      type === 'commit'
        ? oid
        : peeledType === 'commit'
          ? asOid(peeled)
          : peeledType === 'tag'
            ? await findCommit(repository, oid)
            : null;
    all.set(name, { name, oid, commit, upstream: upstream || null });
  }
  const head = symbolic ? (all.get(symbolic)?.commit ?? null) : await findCommit(repository, 'HEAD');
  return { all, current: symbolic || 'HEAD', head };
}

/** What a ref holds now, `HEAD` included. */
export function valueOf(refs: Refs, name: string): Oid | null {
  return name === 'HEAD' ? refs.head : (refs.all.get(name)?.oid ?? null);
}

export async function findCommit(repository: Pick<Repository, 'git'>, revision: string): Promise<Oid | null> {
  const verify = (name: string): Promise<string> =>
    repository.git.text(['rev-parse', '-q', '--verify', '--end-of-options', name], { expect: 'any' });
  // A suffix would become part of the text that ":/" searches for.
  const found = await verify(revision.startsWith(':/') ? revision : `${revision}^{commit}`);
  return isOid(found) ? found : null;
}

export async function resolveCommit(repository: Repository, revision: string): Promise<Oid> {
  const commit = await findCommit(repository, revision);
  if (commit) return commit;
  throw new Refusal(
    'unknown-ref',
    `This repository has no branch, tag or commit "${show(revision)}".`,
    'Check the spelling: "git branch --all" and "git tag" list the names.',
  );
}

/** Refs are files: two names can differ in letter case alone, or one can be the other's folder. */
export function namesClash(a: string, b: string): boolean {
  const [x, y] = [`${a.toLowerCase()}/`, `${b.toLowerCase()}/`];
  return x.startsWith(y) || y.startsWith(x);
}
