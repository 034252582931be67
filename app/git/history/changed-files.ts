import { asOid, type Entry, type Oid } from '../../model/git/oid';
import type { Repository } from '../repository/repository';

export interface ChangedFile {
  status: 'added' | 'deleted' | 'modified' | 'renamed';
  path: string;
  /** Differs from `path` for a rename. */
  oldPath: string;
  from: Entry | null;
  to: Entry | null;
  /** Null for a binary file. */
  lines: { added: number; removed: number } | null;
}

const statuses: Record<string, ChangedFile['status']> = { A: 'added', D: 'deleted', R: 'renamed' };

/** The difference between two trees as a person reads it, with renames and line counts. */
export async function changedFiles(
  repository: Repository,
  from: Oid,
  to: Oid,
  signal?: AbortSignal,
): Promise<ChangedFile[]> {
  if (from === to) return [];
  const args = [
    'diff-tree',
    '-r',
    '-z',
    '-M',
    '--raw',
    '--numstat',
    '--no-ext-diff',
    '--no-textconv',
    '--ignore-submodules=none',
  ];
  const records = await (await repository.store.git()).records([...args, from, to], { signal });
  const files: ChangedFile[] = [];
  let at = 0;
  const next = (): string => records[at++] ?? '';
  const entry = (mode = '', oid = ''): Entry | null => (Number(mode) ? { mode, oid: asOid(oid) } : null);
  while (records[at]?.startsWith(':')) {
    const [fromMode, toMode, fromOid, toOid, letter = ''] = next().slice(1).split(' ');
    const status = statuses[letter.charAt(0)] ?? 'modified';
    const oldPath = next();
    const path = status === 'renamed' ? next() : oldPath;
    files.push({ status, path, oldPath, from: entry(fromMode, fromOid), to: entry(toMode, toOid), lines: null });
  }
  for (const file of files) {
    const [added, removed] = next().split('\t');
    if (added !== '-') file.lines = { added: Number(added), removed: Number(removed) };
    if (file.status === 'renamed') at += 2;
  }
  return files;
}
