import { constants } from 'node:fs';
import { access } from 'node:fs/promises';
import type { Git, GitResult } from './git';

/** Runs one of the repository's hooks as Git would. Gives null where there is no such hook. */
export async function runHook(git: Git, name: string, args: string[], input = ''): Promise<GitResult | null> {
  const hook = await git.text(['rev-parse', '--path-format=absolute', '--git-path', `hooks/${name}`]);
  const runnable = await access(hook, constants.X_OK).then(
    () => true,
    () => false,
  );
  if (!runnable) return null;
  // `git hook run` has no standard input before 2.40. An alias has, and on Windows it finds Git's own shell.
  return git.run(['respin-hook', ...args], {
    config: { 'alias.respin-hook': '!"$RESPIN_HOOK"' },
    env: { RESPIN_HOOK: hook },
    input,
    expect: 'any',
  });
}
