import { type Command, Option } from 'commander';
import { Refusal } from '../../model/refusals/refusal';
import { addBuildOptions } from './build-options';
import { addCommand, inSession, reporting } from './common';
import { addRebaseFlags, refuseOtherFlags } from './rebase-flags';
import type { RebaseOptions } from './rebase-options';
import { repeated } from './repeated';
import type { Report } from './report';

const resumptions = ['continue', 'skip', 'abort'] as const;
const planOptions: (keyof RebaseOptions)[] = [
  'onto',
  'root',
  'keepBase',
  'forkPoint',
  'todo',
  'settle',
  'autosquash',
  'rebaseMerges',
  'updateRefs',
  'reapplyCherryPicks',
  'keepEmpty',
  'empty',
  'forceRebase',
  'signoff',
  'committerDateIsAuthorDate',
  'resetAuthorDate',
  'gpgSign',
  'ignoreWhitespace',
  'strategy',
  'strategyOption',
  'autostash',
  'verify',
  'exec',
];

function resumption(action: (typeof resumptions)[number], summary: string): Option {
  return new Option(`--${action}`, summary).conflicts([
    ...planOptions,
    ...resumptions.filter((other) => other !== action),
  ]);
}

export function addRebase(program: Command): void {
  const command = addCommand(program, 'rebase [upstream] [branch]', 'rebase a branch in one step, or change nothing');
  addBuildOptions(command)
    .usage('[options] [UPSTREAM | --root] [BRANCH]')
    .option('--onto <newbase>', 'build on this commit instead of UPSTREAM')
    .option('--todo <file>', "take the steps from a file in Git's todo syntax")
    .option('--settle', 'merge IDE project files by their settings, where Git cannot merge them')
    .addOption(new Option('--empty <what>', 'for commits that become empty').choices(['drop', 'keep', 'stop', 'ask']))
    .option('-s, --strategy <name>', 'ort (the default), recursive, resolve, subtree or ours', repeated)
    .option('-X, --strategy-option <option>', 'as in Git: ours, theirs, ignore-space-change, renormalize…', repeated);
  addRebaseFlags(command);
  command
    .optionsGroup('For a rebase that Git itself started:')
    .addOption(resumption('continue', 'go on, once its conflicts are resolved'))
    .addOption(resumption('skip', 'leave out the commit that it stopped at'))
    .addOption(resumption('abort', 'give it up; edits made since are saved on a branch'))
    // They come as arguments then, and are refused with a cure.
    .allowUnknownOption()
    .allowExcessArguments()
    .action(() => {
      const options = command.opts<RebaseOptions>();
      // An unknown flag can have hidden `--json` from commander.
      return reporting({ json: options.json || command.args.includes('--json') }, () => run(command.args, options));
    });
}

async function run(args: string[], options: RebaseOptions): Promise<Report> {
  // After `--`, even a word that starts with a dash is a name.
  const names = process.argv.includes('--') ? process.argv.slice(process.argv.indexOf('--') + 1) : [];
  refuseOtherFlags(args.filter((arg) => !names.includes(arg)));
  const [upstream, branch, excess] = args;
  if (excess) throw new Refusal('usage', `too many arguments: "${excess}"`, 'Give at most UPSTREAM and BRANCH.');
  const action = resumptions.find((name) => options[name]);
  if (action && upstream)
    throw new Refusal('usage', `--${action} takes no UPSTREAM.`, `Run: respin rebase --${action}`);
  if (options.gpgSign !== undefined) setForThisRun('commit.gpgSign', String(options.gpgSign));

  const report = await inSession(options, async (session) => {
    if (action) return (await import('./rebase-resume')).resumeRebase(session, action, options);
    return (await import('./rebase-run')).rebase(session, upstream, branch, options);
  });
  return options.quiet && report.status !== 'conflicts' && report.status !== 'failed'
    ? { ...report, lines: [] }
    : report;
}

/** As `git -c` does, for every Git that this process starts. */
function setForThisRun(key: string, value: string): void {
  const n = Number(process.env.GIT_CONFIG_COUNT ?? 0);
  process.env[`GIT_CONFIG_KEY_${n}`] = key;
  process.env[`GIT_CONFIG_VALUE_${n}`] = value;
  process.env.GIT_CONFIG_COUNT = String(n + 1);
}
