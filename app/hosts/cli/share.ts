import type { Command } from 'commander';
import type { CatchUpOptions } from './catch-up-run';
import { addCommand, type CommonOptions, inRepository } from './common';
import { repeated } from './repeated';

export function addShare(program: Command): void {
  addCommand(program, 'publish [remote]', 'send your history to the server, without undoing anyone’s work').action(
    (remote: string | undefined, options: CommonOptions) =>
      inRepository(options, async (session) => (await import('./publish-run')).publishTicked(session, remote, options)),
  );
  addCommand(program, 'catch-up [remote]', 'fetch, and move every branch, tag and stash onto a rewritten history')
    .option(
      '--keep <commit-or-file>',
      'keep something that would be left out because the new history lacks it',
      repeated,
    )
    .option('--formatter <command>', 'the command that the rewrite formatted files with, for your own commits')
    .option('--stay-put', 'take none of the server’s later commits')
    .action((remote: string | undefined, options: CatchUpOptions) =>
      inRepository(options, async (session) => (await import('./catch-up-run')).catchUpWith(session, remote, options)),
    );
}
