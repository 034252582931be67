import { isFile, modes, type Entry, type Oid } from '../git/oid';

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
  /** Where a file was put, before Git moved it after its renamed folder. */
  movedFrom?: string;
}

/** The file of a conflict that could be merged line by line, going by its kind alone. */
export function mergeableFile({ files, setAside }: Pick<Conflict, 'files' | 'setAside'>): ConflictFile | null {
  const [file, another] = files;
  if (!file?.placed || !file.applied || another || setAside.length || file.placed.oid === file.applied.oid) return null;
  return isFile(file.placed) && isFile(file.applied) ? file : null;
}

/** The mode that a side changed the file to, if one did. */
export function mergedMode({ base, placed, applied }: ConflictFile): string {
  return (placed?.mode === base?.mode ? applied?.mode : placed?.mode) ?? modes.file;
}
