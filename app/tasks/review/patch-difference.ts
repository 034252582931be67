import { commitInfo } from '../../git/history/commit-info';
import type { Repository } from '../../git/repository/repository';
import type { FileChange } from '../../model/git/changes';
import type { Oid } from '../../model/git/oid';
import type { PatchDifference, PatchLine } from '../../model/review/types';
import { differences } from '../../model/text/match';
import { Patches } from './patches';

const context = 3;
const mostFiles = 40;
const mostLinesPerFile = 300;

/** How a commit's message and patch differ from those of the commit that it replaces. */
export async function patchDifference(repository: Repository, from: Oid, to: Oid): Promise<PatchDifference> {
  const patches = Patches.of(repository);
  const [before, after] = await Promise.all([patches.filesOf(from), patches.filesOf(to)]);
  const patchOf = async (change: FileChange | undefined): Promise<string[]> =>
    change ? patches.patchOf(change, context) : [];
  const messageOf = async (oid: Oid): Promise<string[]> =>
    (await commitInfo(repository.store, oid)).message
      .trimEnd()
      .split('\n')
      .map((line) => ` ${line}`);

  const message = interleave(await messageOf(from), await messageOf(to));
  const result: PatchDifference = { message, files: [], filesLeftOut: 0, sameFiles: 0 };
  for (const path of [...new Set([...before.keys(), ...after.keys()])].sort()) {
    const [was, now] = [before.get(path), after.get(path)];
    const isSame = was && now && was.from?.oid === now.from?.oid && !(await patches.differAt(path, [from], [to]));
    if (!isSame && result.files.length === mostFiles) {
      result.filesLeftOut++;
      continue;
    }
    const lines = isSame ? [] : interleave(await patchOf(was), await patchOf(now));
    const linesLeftOut = Math.max(0, lines.length - mostLinesPerFile);
    if (lines.length) result.files.push({ path, lines: lines.slice(0, mostLinesPerFile), linesLeftOut });
    else result.sameFiles++;
  }
  return result;
}

/** Two patches as one list, with the lines that both have only near a difference. Empty if there is none. */
function interleave(before: string[], after: string[]): PatchLine[] {
  const lines: PatchLine[] = [];
  const add = (side: PatchLine['in'], texts: string[]): void =>
    texts.forEach((line) => lines.push({ in: side, sign: line.charAt(0), text: line.slice(1).replace(/\n$/, '') }));
  const changes = differences(before, after);
  let shown = 0;
  changes.forEach(({ aStart, aEnd, bStart, bEnd }, n) => {
    if (aStart - context > shown) add('both', ['@']);
    add('both', before.slice(Math.max(shown, aStart - context), aStart));
    add('before', before.slice(aStart, aEnd));
    add('after', after.slice(bStart, bEnd));
    shown = Math.min(aEnd + context, changes[n + 1]?.aStart ?? before.length);
    add('both', before.slice(aEnd, shown));
  });
  return lines;
}
