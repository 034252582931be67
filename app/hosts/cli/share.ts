import type { Command } from 'commander';
import { addCommand, type CommonOptions, inRepository } from './common';

export function addShare(program: Command): void {
  addCommand(program, 'publish [remote]', 'send your history to the server, without undoing anyone’s work').action(
    (remote: string | undefined, options: CommonOptions) =>
      inRepository(options, async (session) => (await import('./publish-run')).publishTicked(session, remote, options)),
  );
}
