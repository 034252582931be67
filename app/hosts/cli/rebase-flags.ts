// The flags of `git rebase` that take no value. docs/command-line.md compares each with Git's.
import { type Command, Option } from 'commander';
import { Refusal } from '../../model/refusals/refusal';
import type { RebaseOptions } from './rebase-options';

/** One without a summary is left out of the help. */
type Flag = [flags: string, sets: RebaseOptions, summary?: string];

/** A flag, and its `--no-` form. */
function negatable(flags: string, option: keyof RebaseOptions, summary?: string): Flag[] {
  return [
    [flags, { [option]: true }, summary],
    [flags.replace(/^.*--/, '--no-'), { [option]: false }],
  ];
}

const flags: Flag[] = [
  ...negatable('--root', 'root', 'take the history from its very beginning'),
  ...negatable('--keep-base', 'keepBase', 'stay on the commit where the branch left UPSTREAM'),
  ...negatable('--fork-point', 'forkPoint', 'leave out commits that UPSTREAM once had; the default without UPSTREAM'),
  ...negatable('--autosquash', 'autosquash', 'fold fixup!, squash! and amend! commits into those that they name'),
  ...negatable('-r, --rebase-merges', 'rebaseMerges', 'keep merges; without this they are flattened'),
  // As a value, the mode would swallow UPSTREAM in `-r main`.
  ['--rebase-merges=rebase-cousins', { rebaseMerges: 'rebase-cousins' }, 'also move sides that began before UPSTREAM'],
  ['--rebase-merges=no-rebase-cousins', { rebaseMerges: true }],
  ...negatable('--update-refs', 'updateRefs', 'move other branches that point at rebased commits'),
  ...negatable('--reapply-cherry-picks', 'reapplyCherryPicks', 'also replay commits that UPSTREAM has a copy of'),
  ['-k, --keep-empty', { keepEmpty: true }],
  ['--no-keep-empty', { keepEmpty: false }, 'drop commits that were empty to begin with'],
  ...negatable('-f, --force-rebase', 'forceRebase', 'write every commit anew, even if nothing about it changes'),
  ['--ff', { forceRebase: false }],
  ['--no-ff', { forceRebase: true }],
  ...negatable('--signoff', 'signoff', 'add your Signed-off-by line to every commit'),
  ...negatable('--committer-date-is-author-date', 'committerDateIsAuthorDate', 'date each commit as it was written'),
  ...negatable('--reset-author-date', 'resetAuthorDate', 'give every commit the present time as its author date'),
  ...negatable('--ignore-date', 'resetAuthorDate'),
  ...negatable('-S, --gpg-sign', 'gpgSign', 'sign the new commits, whatever commit.gpgSign says'),
  ...negatable('--ignore-whitespace', 'ignoreWhitespace', 'the same as -X ignore-space-change'),
  ['--autostash', { autostash: true }],
  ['--no-autostash', { autostash: false }, 'refuse if there are uncommitted changes, instead of carrying them'],
  ['--verify', { verify: true }],
  ['--no-verify', { verify: false }, 'do not ask the pre-rebase hook'],
  ['-v, --verbose', { stat: true, quiet: false }, 'show what changed upstream'],
  ['--no-verbose', { stat: false }],
  ...negatable('--stat', 'stat'),
  ['-n', { stat: false }],
  ['-q, --quiet', { quiet: true, stat: false }, 'print only warnings and errors'],
  ['--no-quiet', { quiet: false }],
  ['--no-onto', { onto: undefined }],
  ['--no-exec', { exec: undefined }],
  ['--no-strategy', { strategy: undefined }],
  ['--no-strategy-option', { strategyOption: undefined }],
  // These ask for what Respin always does.
  ['-m, --merge', {}, "accepted for Git's sake: Respin always merges"],
  ['--allow-empty-message', {}],
  ['--no-rerere-autoupdate', {}],
  ['--no-reschedule-failed-exec', {}],
];

/** Call after the options that take a value. As in Git, the last of two flags that disagree wins. */
export function addRebaseFlags(command: Command): void {
  for (const [names, sets, summary] of flags) {
    const option = new Option(names, summary).hideHelp(!summary);
    command.addOption(option).on(`option:${option.name()}`, () => {
      for (const [key, value] of Object.entries(sets)) command.setOptionValueWithSource(key, value, 'cli');
    });
  }
}

/** Git lets a value follow `-r` and `-S` directly, which commander would read as more flags. */
export function withLongForms(argv: string[]): string[] {
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  const long = (arg: string): string =>
    arg.replace(/^-r(?=(no-)?rebase-cousins$)/, '--rebase-merges=').replace(/^-S(?=.)/, '--gpg-sign=');
  return argv[2] === 'rebase' ? [...argv.slice(0, end).map(long), ...argv.slice(end)] : argv;
}

const neverStops = 'A rebase by Respin never stops halfway. For one that Git started, run this with "git rebase".';
const alwaysMerges = 'Respin always merges, and applies no patches. Leave it out, or use "git rebase".';

const cures: [flag: RegExp, cure: string][] = [
  [/^(-i|--interactive$)/, 'Run "respin" to edit the commits in the window, or give the list with --todo FILE.'],
  [/^--(edit-todo|quit|show-current-patch)$/, neverStops],
  [/^--apply$|^--(no-)?whitespace(=|$)/, alwaysMerges],
  [/^--rerere-autoupdate$/, 'Respin does not use rerere. Settle conflicts in the window, which remembers the answers.'],
  [/^--reschedule-failed-exec$/, 'A command that fails leaves everything as it was: just run the rebase again.'],
  [/^(-p|--preserve-merges$)/, 'Git has removed it too. Use --rebase-merges.'],
  [/^--gpg-sign=/, 'Name the key with "git config user.signingKey KEY", then use --gpg-sign.'],
  [/^--(no-)?trailer(=|$)/, 'Use --signoff, or add other trailers to the messages in the window.'],
  [/^--rebase-merges=/, 'The modes are rebase-cousins and no-rebase-cousins.'],
];

/** Refuses the first of the arguments that is a flag. Those that Git has are told what to do instead. */
export function refuseOtherFlags(args: string[]): void {
  const flag = args.find((arg) => /^-./.test(arg));
  if (!flag) return;
  const [, cure] = cures.find(([pattern]) => pattern.test(flag)) ?? [];
  if (cure) throw new Refusal('usage', `"respin rebase" does not take ${flag}.`, cure);
  throw new Refusal('usage', `unknown option '${flag}'`, 'See "respin rebase --help". Flags cannot be abbreviated.');
}
