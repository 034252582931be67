import { commitInfo, type CommitInfo } from '../../git/history/commit-info';
import type { Repository } from '../../git/repository/repository';
import type { FileChange } from '../../model/git/changes';
import { asOid, type Entry, isOid, type Oid } from '../../model/git/oid';

/** A commit that changed a file, with the name that the file had there. */
export interface FileVersion extends Pick<CommitInfo, 'oid' | 'subject' | 'author'>, FileChange {
  oldPath: string;
}

/** The commits up to `commit` that changed a file, newest first, through its renames. */
export async function fileHistory(
  { store }: Repository,
  commit: Oid,
  path: string,
  signal?: AbortSignal,
): Promise<FileVersion[]> {
  const args = [
    'log',
    '--stdin',
    '--follow',
    '--root',
    '--raw',
    '--no-abbrev',
    '-z',
    '--no-ext-diff',
    '--no-textconv',
    '--format=%H',
  ];
  // On standard input a name keeps its bytes, whatever its encoding.
  const records = await (
    await store.gitFor([commit])
  ).records(args, { input: `${commit}\n--\n:(top,literal)${path}\n`, signal });
  const changes: (FileChange & Pick<FileVersion, 'oid' | 'oldPath'>)[] = [];
  const entry = (mode = '', oid = ''): Entry | null => (Number(mode) ? { mode, oid: asOid(oid) } : null);
  let oid = commit;
  for (let at = 0; at < records.length;) {
    const record = (records[at++] ?? '').trim();
    if (isOid(record)) oid = record;
    if (!record.startsWith(':')) continue;
    const [fromMode, toMode, fromOid, toOid, letter = ''] = record.slice(1).split(' ');
    const oldPath = records[at++] ?? '';
    const newPath = /^[RC]/.test(letter) ? (records[at++] ?? '') : oldPath;
    changes.push({ oid, oldPath, path: newPath, from: entry(fromMode, fromOid), to: entry(toMode, toOid) });
  }
  return Promise.all(
    changes.map(async (change) => {
      const { subject, author } = await commitInfo(store, change.oid);
      return { ...change, subject, author };
    }),
  );
}
