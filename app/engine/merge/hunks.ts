import { mkdirSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Git } from '../../git/run/git';
import { parseMarkers, unusedMarkerSize } from '../../model/conflict/markers';
import { versions, type Piece, type Versions } from '../../model/conflict/region';
import type { Scratch } from '../../system/scratch';

const disposable = {
  'core.fsync': 'none',
  'pack.compression': '0',
  'core.looseCompression': '0',
  'fastimport.unpackLimit': '0',
};

export const conflictStyles = ['merge', 'diff3', 'zdiff3'] as const;

/** Merges three texts, each given with one character per byte. */
export async function mergeTexts(scratch: Scratch, texts: Versions<string>, options: string[] = []): Promise<Piece[]> {
  // Without an original, only the style `merge` narrows a conflict down to the lines that differ.
  const marked = await mergeWithMarkers(scratch, texts, texts.base ? 'diff3' : 'merge', options);
  // With the original shown, Git also marks places where both sides came to the same text by different edits.
  return parseMarkers(marked, unusedMarkerSize(texts), texts).map((piece) =>
    piece.kind === 'conflict' && piece.placed === piece.applied ? { kind: 'same', text: piece.placed } : piece,
  );
}

/**
 * `merge-file` would be simpler, but it cuts hunks differently from a rebase.
 * The merge runs in a repository of its own, where no attribute or driver interferes.
 */
export async function mergeWithMarkers(
  scratch: Scratch,
  texts: Versions<string>,
  style: (typeof conflictStyles)[number],
  options: string[] = [],
): Promise<string> {
  const folder = scratch.folder('text-merge');
  const git = (await Git.at(folder)).with({
    config: { 'merge.conflictStyle': style, ...disposable, ...unattended(folder) },
  });
  const size = unusedMarkerSize(texts);
  await git.run(['init', '-q', '--template=', '--initial-branch=placed']);
  mkdirSync(join(folder, '.git', 'info'), { recursive: true });
  const attributes = `* merge=text conflict-marker-size=${size} -text -filter -ident !working-tree-encoding\n`;
  writeFileSync(join(folder, '.git', 'info', 'attributes'), attributes);
  await git.run(['fast-import', '--quiet', '--depth=0'], { input: history(texts) });
  let tree = 'AUTO_MERGE';
  if (options.length) {
    // `merge-tree` takes options only from Git 2.43 on.
    await git.run(['reset', '-q', '--hard']);
    const args = ['merge', '-s', 'ort', ...options.map((option) => `-X${option}`), ...quietMerge, 'applied'];
    await git.run(args, { expect: [0, 1] });
  } else [tree = ''] = await git.lines(['merge-tree', '--write-tree', 'placed', 'applied'], { expect: [0, 1] });
  const marked = (await git.run(['cat-file', 'blob', `${tree}:file`])).stdout.toString('latin1');
  await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  return marked;
}

/** Arguments and settings that keep the user's own preferences out of a `git merge` in a scratch repository. */
export const quietMerge = ['--no-commit', '--no-ff', '--no-stat', '--no-verify-signatures', '--no-autostash'];

export function unattended(folder: string): Record<string, string> {
  return {
    'core.hooksPath': join(folder, '.git', 'no-hooks'),
    'rerere.enabled': 'false',
    'user.name': 'Respin',
    'user.email': 'respin@example.com',
  };
}

function history(texts: Versions<string>): Buffer {
  const commits = versions.map(
    (version) =>
      `commit refs/heads/${version}\ncommitter Respin <> 0 +0000\ndata ${version.length}\n${version}\n` +
      (version === 'base' ? '' : 'from refs/heads/base\n') +
      `M 100644 inline file\ndata ${texts[version].length}\n${texts[version]}\n`,
  );
  return Buffer.from(commits.join(''), 'latin1');
}
