import type { Repository } from '../../../git/repository/repository';
import { isFile, modes, type Entry, type Oid } from '../../../model/git/oid';

/** Lines that a change replaces, counted from 0 in the old and the new file. */
export interface Hunk {
  oldStart: number;
  oldCount: number;
  newStart: number;
  newCount: number;
}

export interface FilePair {
  from: Entry | null;
  to: Entry | null;
}

const largestByLine = 2 << 20;

/** The hunks of many file changes, as Git cuts them, in one process. Null where a file can only be taken whole. */
export async function hunksOf(
  repository: Repository,
  pairs: readonly FilePair[],
  signal?: AbortSignal,
): Promise<(Hunk[] | null)[]> {
  const { store } = repository;
  const isSmallFile = async (entry: Entry | null): Promise<boolean> =>
    !entry || (isFile(entry) && ((await store.info(entry.oid))?.size ?? Infinity) <= largestByLine);
  const hunks = await Promise.all(
    pairs.map(async ({ from, to }): Promise<Hunk[] | null> =>
      (await isSmallFile(from)) && (await isSmallFile(to)) ? [] : null,
    ),
  );
  // Two flat trees with numbers for names: no path needs quoting, and no attribute applies.
  const treeOf = (side: keyof FilePair): Oid =>
    store.writeTree(
      new Map(
        pairs.flatMap(({ [side]: entry }, n) =>
          entry && hunks[n] ? [[String(n), { mode: modes.file, oid: entry.oid }]] : [],
        ),
      ),
    );
  const args = [
    'diff-tree',
    '-p',
    '-U0',
    '--inter-hunk-context=0',
    '--no-indent-heuristic',
    '--no-renames',
    '--no-ext-diff',
    '--no-textconv',
  ];
  const trees = [treeOf('from'), treeOf('to')];
  const { stdout } = await (await store.git()).run([...args, ...trees], { signal });

  let file = 0;
  for (const line of stdout.toString('latin1').split('\n')) {
    if (line.startsWith('diff --git a/')) file = parseInt(line.slice('diff --git a/'.length));
    else if (line.startsWith('Binary files ')) hunks[file] = null;
    else if (line.startsWith('@@ ')) {
      const [, a = '', b = '1', c = '', d = '1'] = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))?/.exec(line) ?? [];
      const [oldCount, newCount] = [Number(b), Number(d)];
      // An empty range is named by the line before it.
      hunks[file]?.push({
        oldStart: Number(a) - Math.sign(oldCount),
        oldCount,
        newStart: Number(c) - Math.sign(newCount),
        newCount,
      });
    }
  }
  return hunks;
}

/** Git merges two changes cleanly only with an unchanged line between them. */
export function touches(start: number, end: number, otherStart: number, otherEnd: number): boolean {
  return start <= otherEnd && otherStart <= end;
}
