import type { Conflict, ConflictFile, ConflictKind } from '../../model/conflict/conflict';
import { isOid, modes, type Oid } from '../../model/git/oid';
import { Refusal } from '../../model/refusals/refusal';

export interface MergeResult {
  /** With conflicts, this holds Git's markers and temporary names. */
  tree: Oid;
  conflicts: Conflict[];
}

interface Notice {
  type: string;
  paths: string[];
}

const stageNames = { 1: 'base', 2: 'placed', 3: 'applied' } as const;

function listedOid(text: string | undefined): Oid {
  if (isOid(text)) return text;
  const cure = 'Set RESPIN_GIT to another version of Git, and please report this one.';
  throw new Refusal('git-failed', 'Git described a merge in a form that Respin does not know.', cure);
}

/** Reads the output of `git merge-tree --stdin`: one result per merge. */
export function parseMergeTree(records: string[]): MergeResult[] {
  const results: MergeResult[] = [];
  let at = 0;
  const next = (): string => records[at++] ?? '';
  while (at < records.length) {
    const clean = next() === '1';
    const tree = listedOid(next());
    const stages: string[] = [];
    const notices: Notice[] = [];
    if (!clean) for (let stage = next(); stage; stage = next()) stages.push(stage);
    // The record that ends a merge is empty, or holds advice about submodules.
    for (let head = next(); /^\d+$/.test(head); head = next()) {
      const paths = records.slice(at, (at += Number(head)));
      notices.push({ paths, type: next() });
      next();
    }
    const conflicts = notices.filter(
      ({ type }) => !/^(Auto-merging|Path updated|Directory rename skip|Fast f)/.test(type),
    );
    results.push({ tree, conflicts: clean ? [] : groupConflicts(stages, conflicts) });
  }
  return results;
}

/** Git puts a file that has no place aside as `name~side`, and here each side is named by a commit id. */
function ownName(path: string): string {
  return path.replace(/~[0-9a-f]{40}([0-9a-f]{24})?(_\d+)?$/, '');
}

interface Group {
  types: string[];
  paths: Set<string>;
}

export function readStages(stages: string[]): { files: Map<string, ConflictFile>; setAside: string[] } {
  const files = new Map<string, ConflictFile>();
  const setAside: string[] = [];
  for (const record of stages) {
    const [, mode = '', oid, stage, listed = ''] = /^(\d+) (\w+) ([123])\t(.*)$/s.exec(record) ?? [];
    const path = ownName(listed);
    if (path !== listed) setAside.push(listed);
    const file = files.get(path) ?? { path, base: null, placed: null, applied: null };
    file[stageNames[stage === '1' ? 1 : stage === '2' ? 2 : 3]] = { mode, oid: listedOid(oid) };
    files.set(path, file);
  }
  return { files, setAside };
}

/** Paths that one notice names together are one conflict, with one answer. */
export function groupConflicts(stages: string[], notices: Notice[]): Conflict[] {
  const { files, setAside } = readStages(stages);
  const groups = new Map<string, Group>();
  const mentions = [...notices, ...Array.from(files.keys(), (path) => ({ type: '', paths: [path] }))];
  // A conflict can list no file at all.
  for (const { type, paths } of mentions.length ? mentions : [{ type: 'directory rename', paths: [''] }]) {
    const joined = [...new Set(paths.flatMap((path) => groups.get(ownName(path)) ?? []))];
    const group = {
      types: [...joined.flatMap(({ types }) => types), type],
      paths: new Set([...joined.flatMap((other) => [...other.paths]), ...paths.map(ownName)]),
    };
    for (const path of group.paths) groups.set(path, group);
  }

  const conflicts = Array.from(new Set(groups.values()), ({ types, paths }): Conflict => {
    const own = [...paths].flatMap((path) => files.get(path) ?? []);
    const ids = own.map((file) => [
      file.path,
      ...[file.base, file.placed, file.applied].map((side) => side?.oid ?? null),
    ]);
    const kind = kindOf(types.join(), own);
    const movedFrom = kind === 'folder-rename' && own.length === 1 && [...paths].find((path) => !files.has(path));
    return {
      ...(movedFrom && { movedFrom }),
      key: JSON.stringify(own.length ? ids : [...paths]),
      kind,
      path: own[0]?.path ?? [...paths][0] ?? '',
      files: own,
      setAside: [...new Set(setAside.filter((path) => paths.has(ownName(path))))],
    };
  });
  return conflicts.sort((a, b) => (a.path < b.path ? -1 : 1));
}

function kindOf(types: string, files: ConflictFile[]): ConflictKind {
  if (types.includes('file/directory')) return 'file/folder';
  if (types.includes('rename/rename')) return 'rename/rename';
  if (types.includes('rename/delete')) return 'rename/delete';
  const [file] = files;
  if (types.includes('directory rename') || !file) return 'folder-rename';
  const { base, placed, applied } = file;
  if (!placed || !applied) return 'modify/delete';
  if (placed.mode === modes.submodule || applied.mode === modes.submodule) return 'submodule';
  if ((placed.mode === modes.symlink) !== (applied.mode === modes.symlink)) return 'file/link';
  if (placed.mode === modes.symlink) return 'symlink';
  if (placed.oid === applied.oid) return 'mode';
  if (types.includes('binary')) return 'binary';
  return base ? 'content' : 'add/add';
}
