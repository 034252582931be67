import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mergeProject, type ProjectMerge } from '../../firmware/project-files/merge';
import { Git } from '../../git/run/git';
import { versions, type Versions } from '../../model/conflict/region';
import type { Side } from '../../model/conflict/schema';
import { openQuestions, type TextOnly } from '../../model/projects/settings';
import { removeFolder } from '../../system/remove';

interface Marked {
  bytes: Buffer;
  isClean: boolean;
  /** For the person who ran Git. */
  notes: string[];
}

/**
 * What the merge driver leaves of a file that it cannot settle: markers around the open questions alone, or failing
 * that, Git's own merge by lines.
 */
export async function leaveMarkers(
  path: string,
  contents: Versions<Buffer>,
  merge: ProjectMerge | TextOnly,
): Promise<Marked> {
  if ('reason' in merge)
    return { ...(await mergeLines(contents)), notes: [`${path} is merged as text. ${merge.reason}`] };
  const notes = openQuestions(merge.rows).map((row) => {
    const [here, there] = [row.values.placed ?? 'removed', row.values.applied ?? 'removed'];
    return `${path}: ${[...row.place, row.label].join(' › ')}: ${here} here, ${there} there.`;
  });
  const [placed, applied] = [allFrom('placed', path, contents), allFrom('applied', path, contents)];
  // With no original, every difference between the two is a conflict.
  const sides = placed && applied ? { placed, applied } : contents;
  return { ...(await mergeLines({ ...sides, base: Buffer.alloc(0) })), notes };
}

/** The file with every question decided for one side. An answer can bring up another question. */
function allFrom(side: Side, path: string, contents: Versions<Buffer>): Buffer | null {
  const choices: Record<string, Side> = {};
  for (;;) {
    const merge = mergeProject(path, contents, choices);
    if ('reason' in merge) return null;
    if (merge.bytes) return merge.bytes;
    for (const { id } of openQuestions(merge.rows)) choices[id] = side;
  }
}

async function mergeLines(contents: Versions<Buffer>): Promise<Omit<Marked, 'notes'>> {
  // Git merges no binary file, and leaves the current one.
  if (versions.some((version) => contents[version].subarray(0, 8000).includes(0)))
    return { bytes: contents.placed, isClean: false };
  const folder = mkdtempSync(join(tmpdir(), 'respin-driver-'));
  try {
    for (const version of versions) writeFileSync(join(folder, version), contents[version]);
    const git = (await Git.at(folder)).with({ config: { 'merge.conflictStyle': 'merge' } });
    const labels = ['ours', 'base', 'theirs'].flatMap((label) => ['-L', label]);
    // It exits with the number of conflicts, up to 127.
    const expect = Array.from({ length: 128 }, (_, n) => n);
    const { stdout, code } = await git.run(['merge-file', '-p', ...labels, 'placed', 'base', 'applied'], { expect });
    return { bytes: stdout, isClean: code === 0 };
  } finally {
    removeFolder(folder);
  }
}
