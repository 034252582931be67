import { Option, type Command } from 'commander';
import type { Profile } from '../../model/review/catalogue';
import { addBuildOptions, type BuildOptions } from './build-options';
import { addCommand, inRepository, type CommonOptions } from './common';

export interface CheckOptions extends CommonOptions, BuildOptions {
  profile?: Profile;
  bisect?: boolean;
  output?: string;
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
