import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Profile } from '../review/checks/catalogue';
import { addCommand, inRepository, type CommonOptions } from './common';

export interface BuildOptions {
  exec?: string[];
  jobs?: number;
  timeout?: number;
  rebuild?: boolean;
}

export interface CheckOptions extends CommonOptions, BuildOptions {
  profile?: Profile;
  bisect?: boolean;
  output?: string;
}

function collectCommand(command: string, earlier: string[] = []): string[] {
  if (!command.trim()) throw new InvalidArgumentError('The command is empty.');
  return [...earlier, command];
}

function upTo(most: number): (text: string) => number {
  return (text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
  };
}

/** The flags of a command that can build each commit. */
export function addBuildOptions(command: Command): Command {
  return command
    .option('-x, --exec <command>', 'run this on every commit, in scratch checkouts; a failure exits 1', collectCommand)
    .option('-j, --jobs <n>', 'how many commits to build at once', upTo(64))
    .option('--timeout <seconds>', 'stop a commit’s build after this long', upTo(86_400))
    .option('--rebuild', 'also build what has passed before');
}

export function addReview(program: Command): void {
  addBuildOptions(addCommand(program, 'check [upstream]', 'say whether the branch is ready to send'))
    .addOption(new Option('--profile <name>', 'whose checks to run; pr by default').choices(['pr', 'maintainer']))
    .option('--bisect', 'with -x: only look for the first commit that fails')
    .option('--output <file>', 'with -x: a file that the command makes, to show its size per commit')
    .action((upstream: string | undefined, options: CheckOptions) =>
      inRepository(options, async (session) => (await import('./check-run')).check(session, upstream, options)),
    );
}
