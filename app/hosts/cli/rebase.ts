import { Option, type Command } from 'commander';
import { Refusal } from '../../model/refusals/refusal';
import { addBuildOptions } from './build-options';
import { addCommand, inRepository } from './common';
import type { RebaseOptions } from './rebase-options';
import { repeated } from './repeated';

const resumptions = ['continue', 'skip', 'abort'] as const;
const planOptions = [
  'onto',
  'root',
  'todo',
  'autosquash',
  'rebaseMerges',
  'updateRefs',
  'strategy',
  'strategyOption',
  'exec',
];

function resumption(action: (typeof resumptions)[number], summary: string): Option {
  return new Option(`--${action}`, summary).conflicts([
    ...planOptions,
    ...resumptions.filter((other) => other !== action),
  ]);
}

export function addRebase(program: Command): void {
  addBuildOptions(addCommand(program, 'rebase [upstream] [branch]', 'rebase a branch in one step, or change nothing'))
    .usage('[options] (UPSTREAM | --root) [BRANCH]')
    .option('--onto <newbase>', 'build on this commit instead of UPSTREAM')
    .option('--root', 'take the history from its very beginning')
    .option('--todo <file>', "take the steps from a file in Git's todo syntax")
    .option('--autosquash', 'fold fixup!, squash! and amend! commits into those that they name')
    .option('-r, --rebase-merges', 'keep merges; without this they are flattened')
    .option('--update-refs', 'move other branches that point at rebased commits')
    .option('-m, --merge', "accepted for Git's sake: Respin always merges")
    .option('-s, --strategy <name>', 'ort (the default), recursive, resolve, subtree or ours', repeated)
    .option('-X, --strategy-option <option>', 'as in Git: ours, theirs, ignore-space-change, renormalize…', repeated)
    .option('-v, --verbose', 'show what changed upstream')
    .optionsGroup('For a rebase that Git itself started:')
    .addOption(resumption('continue', 'go on, once its conflicts are resolved'))
    .addOption(resumption('skip', 'leave out the commit that it stopped at'))
    .addOption(resumption('abort', 'give it up; edits made since are saved on a branch'))
    .action((upstream: string | undefined, branch: string | undefined, options: RebaseOptions) =>
      inRepository(options, async (session) => {
        const action = resumptions.find((name) => options[name]);
        if (!action) return (await import('./rebase-run')).rebase(session, upstream, branch, options);
        if (upstream) throw new Refusal('usage', `--${action} takes no UPSTREAM.`, `Run: respin rebase --${action}`);
        return (await import('./rebase-resume')).resumeRebase(session, action, options);
      }),
    );
}
