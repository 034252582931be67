import { accessSync, constants } from 'node:fs';
import { join } from 'node:path';
import type { Git, GitResult } from '../run/git';
import type { Config } from './config';
import type { Repository } from './repository';

/** Runs one of the repository's hooks as Git would. Gives null where there is no such hook. */
export async function runHook(
  { git, location }: Repository,
  config: Config,
  name: string,
  args: string[],
  input = '',
): Promise<GitResult | null> {
  const hook =
    config.get('core.hookspath') === undefined
      ? join(location.commonDir, 'hooks', name)
      : await git.text(['rev-parse', '--path-format=absolute', '--git-path', `hooks/${name}`]);
  const program = [hook, ...(process.platform === 'win32' ? [`${hook}.exe`] : [])].find(isRunnable);
  if (!program) return null;
  // `git hook run` has no standard input before 2.40.
  return runUserProgram(git, program, args, input);
}

function isRunnable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Runs a program that the user set up for Git. As an alias it finds what Git would find, on Windows Git's own tools too. */
export function runUserProgram(git: Git, program: string, args: string[], input: string | Buffer): Promise<GitResult> {
  return git.run(['respin-run', ...args], {
    config: { 'alias.respin-run': '!"$RESPIN_PROGRAM"' },
    // Scripts find their own folder by the slashes in their name.
    env: { RESPIN_PROGRAM: process.platform === 'win32' ? program.replaceAll('\\', '/') : program },
    input,
    expect: 'any',
  });
}
