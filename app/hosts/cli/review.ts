import { Option, type Command } from 'commander';
import { addBuildOptions } from './build-options';
import type { CheckOptions } from './check-options';
import { addCommand, inRepository } from './common';

export function addReview(program: Command): void {
  addBuildOptions(addCommand(program, 'check [upstream]', 'say whether the branch is ready to send'))
    .addOption(new Option('--profile <name>', 'whose checks to run; pr by default').choices(['pr', 'maintainer']))
    .option('--bisect', 'with -x: only look for the first commit that fails')
    .option('--output <file>', 'with -x: a file that the command makes, to show its size per commit')
    .action((upstream: string | undefined, options: CheckOptions) =>
      inRepository(options, async (session) => (await import('./check-run')).check(session, upstream, options)),
    );
}
