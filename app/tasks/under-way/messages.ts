import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../../git/repository/repository';
import { tidyMessage } from '../../model/plan/message';
import { writeDurably } from '../../system/stored';
import { fromRaw } from '../../system/text/raw';
import { commandLinesOf, gitFile, rebaseFile } from './state';
import type { UnderWay } from './types';

/** Git must never wait for an editor that nobody can see. */
export const withoutEditor = { GIT_EDITOR: ':' };

async function commentMark(repository: Repository): Promise<string> {
  const { settings } = await repository.config();
  const mark = settings.findLast(({ key }) => /^core\.comment(char|string)$/.test(key))?.value ?? '#';
  return mark === 'auto' ? '#' : mark;
}

async function hasStaged({ git }: Repository): Promise<boolean> {
  return (await git.run(['diff-index', '--cached', '--quiet', 'HEAD'], { expect: [0, 1] })).code !== 0;
}

/** A prepared message less Git's own comments, which come as paragraphs of several lines, each with a gap after its mark. */
function withoutGitsComments(message: string, mark: string): string {
  const isComment = (line: string): boolean => line.startsWith(mark) && /^(\s|$)/.test(line.slice(mark.length));
  const isGits = (lines: string[]): boolean => lines.length > 1 && lines.every(isComment);
  return message
    .split(/\n\n+/)
    .filter((paragraph) => !isGits(paragraph.split('\n')))
    .join('\n\n');
}

/**
 * The message for the commit that ends a merge, cherry-pick or revert, where Git would not get it right: it tidies the
 * message as if it had been edited, which deletes lines such as "#12 is fixed".
 */
export async function messageToCommit(
  repository: Repository,
  { operation, isSquash }: UnderWay,
): Promise<Buffer | null> {
  if (operation === 'rebase' || operation === 'am') return null;
  const mark = await commentMark(repository);
  const message = withoutGitsComments(gitFile(repository, isSquash ? 'SQUASH_MSG' : 'MERGE_MSG'), mark);
  return isSquash || `\n${message}`.includes(`\n${mark}`) ? fromRaw(`${message}\n`) : null;
}

/** Makes the commit that a rebase stopped at, where Git would spoil its message in that way, or pass over a reword. */
export async function commitStoppedStep(
  repository: Repository,
  state: UnderWay,
  message: string | undefined,
): Promise<void> {
  const { current, conflicts, reword } = state;
  const commit = (...args: string[]): Promise<unknown> =>
    repository.git.run(['commit', '-q', '--no-verify', '--cleanup=verbatim', ...args], { env: withoutEditor });
  const command = commandLinesOf(rebaseFile(repository, 'done')).at(-1) ?? '';
  const merge = /^m(?:erge)? +-C +([0-9a-f]{40,64})\b/.exec(command)?.[1];
  const source = merge ?? (/^(p|pick|r|reword) /.test(command) ? current?.oid : undefined);
  if (source && conflicts.length && !rebaseFile(repository, 'amend')) {
    const original = await repository.git.text(['log', '-1', '--format=%B', source, '--']);
    const needsCare = reword !== null || `\n${original}`.includes(`\n${await commentMark(repository)}`);
    if (!needsCare || !(await hasStaged(repository))) return;
    await commit('-C', source);
    // As Git marks a stop at which the commit is made already.
    if (reword !== null)
      writeDurably(rebasePath(repository, 'amend'), `${await repository.git.text(['rev-parse', 'HEAD'])}\n`);
  }
  if (reword === null || message === undefined) return;
  const args = ['commit', '-q', '--amend', '--allow-empty', '--cleanup=verbatim', '-F', '-'];
  const config = { 'i18n.commitEncoding': 'UTF-8' };
  await repository.git.run(args, { input: Buffer.from(tidyMessage(message)), env: withoutEditor, config });
}

const rebasePath = ({ location }: Repository, name: string): string => join(location.gitDir, 'rebase-merge', name);

function rewrite(file: string, change: (text: string) => string): void {
  const text = existsSync(file) ? readFileSync(file, 'latin1') : '';
  if (change(text) !== text) writeDurably(file, Buffer.from(change(text), 'latin1'));
}

/** With no editor Git would pass over each `reword`. For as long as `run` takes they read `edit`, so that it stops there. */
export async function stoppingAtRewords<T>(repository: Repository, run: () => Promise<T>): Promise<T> {
  const rewords = new Set<string>();
  rewrite(rebasePath(repository, 'git-rebase-todo'), (todo) =>
    todo.replace(/^[ \t]*(?:r|reword)[ \t]+(\w+)/gm, (_, id: string) => (rewords.add(id), `edit ${id}`)),
  );
  try {
    return await run();
  } finally {
    const restore = (line: string, id: string): string =>
      [...rewords].some((own) => id.startsWith(own)) ? `reword ${id}` : line;
    for (const name of rewords.size ? ['git-rebase-todo', 'done'] : []) {
      rewrite(rebasePath(repository, name), (list) => list.replace(/^(?:e|edit) (\w+)/gm, restore));
    }
  }
}
