/** The id of a Git object: SHA-1 or SHA-256, in full. */
export type Oid = string & { readonly brand: 'Oid' };

export function isOid(value: unknown): value is Oid {
  return typeof value === 'string' && /^[0-9a-f]{40}([0-9a-f]{24})?$/.test(value);
}

/** For ids that Git or a hash function produced. */
export function asOid(hex: string | undefined): Oid {
  if (hex?.length !== 40 && hex?.length !== 64) throw new Error(`Internal error: "${hex}" is not an object id`);
  return hex as Oid;
}

export type ObjectType = 'blob' | 'tree' | 'commit' | 'tag';

/** What a tree holds under one name. */
export interface Entry {
  readonly mode: string;
  readonly oid: Oid;
}

export const modes = {
  tree: '40000',
  file: '100644',
  executable: '100755',
  symlink: '120000',
  submodule: '160000',
} as const;

export function isTree(entry: Entry): boolean {
  return entry.mode === modes.tree || entry.mode === '040000';
}

/** A regular file, executable or not. */
export function isFile(entry: Entry): boolean {
  return entry.mode.startsWith('100');
}

export function sameEntry(a: Entry | null | undefined, b: Entry | null | undefined): boolean {
  return a === b || (a?.oid === b?.oid && a?.mode === b?.mode);
}
