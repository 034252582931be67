import type { Conflict, ConflictFile } from '../../model/conflict/conflict';
import { versions } from '../../model/conflict/region';
import { sameEntry } from '../../model/git/oid';
import { groupConflicts, readStages } from './merge-tree-output';

/**
 * The conflicts of an index, from the records of `ls-files --unmerged`. An index does not say which paths belong
 * together, or why, so that is taken from `known`, the same merge by `merge-tree`, wherever the two agree.
 */
export function conflictsOfIndex(records: string[], known: Conflict[]): Conflict[] {
  const left = new Set(records);
  const pathOf = (record: string): string => record.slice(record.indexOf('\t') + 1);
  // Git puts a file that has no place aside as `name~label`.
  const recordsOf = (file: ConflictFile, aside: boolean): string[] =>
    records.filter((record) => pathOf(record) === file.path || (aside && pathOf(record).startsWith(`${file.path}~`)));
  const agreed = known.flatMap((conflict): Conflict[] => {
    const own = conflict.files.map((file) => ({ file, found: recordsOf(file, conflict.setAside.length > 0) }));
    const agrees = own.every(({ file, found }) => {
      const [listed] = readStages(found.map((record) => record.replace(/\t.*/s, '\tfile'))).files.values();
      // Where a rename and an edit meet, a stage holds markers, whose labels differ.
      const same = (version: (typeof versions)[number]): boolean =>
        conflict.kind === 'rename/rename'
          ? !listed?.[version] === !file[version]
          : sameEntry(listed?.[version], file[version]);
      return versions.every(same);
    });
    if (!agrees || !own.length) return [];
    for (const { found } of own) for (const record of found) left.delete(record);
    const setAside = own.flatMap(({ file, found }) => found.map(pathOf).filter((path) => path !== file.path));
    return [{ ...conflict, setAside: [...new Set(setAside)] }];
  });
  return [...agreed, ...(left.size ? groupConflicts([...left], []) : [])].sort((a, b) => (a.path < b.path ? -1 : 1));
}
