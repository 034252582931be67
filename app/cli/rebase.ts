import type { Command } from 'commander';
import { addCommand, inRepository, type CommonOptions } from './common';

export interface RebaseOptions extends CommonOptions {
  onto?: string;
  root?: boolean;
  todo?: string;
  autosquash?: boolean;
  rebaseMerges?: boolean;
  updateRefs?: boolean;
  verbose?: boolean;
}

export function addRebase(program: Command): void {
  addCommand(program, 'rebase [upstream] [branch]', 'rebase a branch in one step, or change nothing')
    .usage('[options] (UPSTREAM | --root) [BRANCH]')
    .option('--onto <newbase>', 'build on this commit instead of UPSTREAM')
    .option('--root', 'take the history from its very beginning')
    .option('--todo <file>', "take the steps from a file in Git's todo syntax")
    .option('--autosquash', 'fold fixup!, squash! and amend! commits into those that they name')
    .option('-r, --rebase-merges', 'keep merges; without this they are flattened')
    .option('--update-refs', 'move other branches that point at rebased commits')
    .option('-m, --merge', "accepted for Git's sake: Respin always merges")
    .option('-v, --verbose', 'show what changed upstream')
    .action((upstream: string | undefined, branch: string | undefined, options: RebaseOptions) =>
      inRepository(options, async (session) =>
        (await import('./rebase-run')).rebase(session, upstream, branch, options),
      ),
    );
}
