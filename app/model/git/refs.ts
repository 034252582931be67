import type { Oid } from './oid';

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

/** The branch that the others grow from, going by the usual names. */
export function trunkAmong(names: readonly string[]): string | undefined {
  const usual = ['main', 'master', 'trunk'];
  return [
    ...usual.map((name) => names.find((ref) => ref === `refs/heads/${name}`)),
    ...usual.map((name) => names.find((ref) => isRemote(ref) && nameOnRemote(ref) === name)),
  ].find(Boolean);
}

/** What a ref holds now, `HEAD` included. */
export function valueOf(refs: Refs, name: string): Oid | null {
  return name === 'HEAD' ? refs.head : (refs.all.get(name)?.oid ?? null);
}

/** Refs are files: two names can differ in letter case alone, or one can be the other's folder. */
export function namesClash(a: string, b: string): boolean {
  const [x, y] = [`${a.toLowerCase()}/`, `${b.toLowerCase()}/`];
  return x.startsWith(y) || y.startsWith(x);
}

/** Null means that the ref does not exist. */
export interface RefMove {
  name: string;
  from: Oid | null;
  to: Oid | null;
}
