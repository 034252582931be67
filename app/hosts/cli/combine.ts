import type { Command } from 'commander';
import type { SpliceOptions } from './combine-run';
import { addCommand, inRepository, type CommonOptions } from './common';

export function addCombine(program: Command): void {
  addCommand(
    program,
    'splice <older-repository>',
    'put an older repository (folder, bundle or URL) in front of this one',
  )
    .option('--at <rev>', 'the older commit to continue from; by default its HEAD')
    .option('--move', 'if the project sat in another folder, add a commit that moves it')
    .option('--drop-repeat', 'leave the first newer commit out if it changes nothing after the join')
    .action((source: string, options: SpliceOptions) =>
      inRepository(options, async (session) => (await import('./combine-run')).splice(session, source, options)),
    );
  addCommand(
    program,
    'import <folder...>',
    'make a commit of each folder or zip file, oldest first, before the history',
  ).action((sources: string[], options: CommonOptions) =>
    inRepository(options, async (session) => (await import('./combine-run')).importCopies(session, sources, options)),
  );
}
