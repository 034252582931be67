import type { Entry, Oid } from '../objects/oid';

export type ConflictKind =
  | 'content'
  | 'add/add'
  | 'binary'
  | 'modify/delete'
  | 'rename/delete'
  | 'rename/rename'
  | 'file/folder'
  | 'file/link'
  | 'folder-rename'
  | 'mode'
  | 'symlink'
  | 'submodule';

/** One path of a conflict, with what the common original and each side have there. */
export interface ConflictFile {
  path: string;
  base: Entry | null;
  placed: Entry | null;
  applied: Entry | null;
}

/** The trees of a three-way merge. */
export interface MergeInput {
  base: Oid;
  placed: Oid;
  applied: Oid;
}

export interface Conflict {
  /** Made of the paths and blob ids, so that it is the same wherever the same conflict turns up. */
  key: string;
  kind: ConflictKind;
  path: string;
  /** Usually one; a rename involves several. */
  files: ConflictFile[];
  /** Temporary names under which Git put a file aside in the merged tree. */
  setAside: string[];
}
