import type { Config } from '../../git/repository/config';
import { Refusal } from '../../model/refusals/refusal';
import type { RebaseOptions } from './rebase-options';

const clash = (one: string, other: string): Refusal =>
  new Refusal('usage', `${one} and ${other} cannot be used together.`, 'Leave one of them out.');

/** Refuses flags of which one would have to be ignored. */
export function requireCompatible(options: RebaseOptions): void {
  if (options.keepBase && options.onto) throw clash('--keep-base', '--onto');
  if (options.keepBase && options.root) throw clash('--keep-base', '--root');
  if (options.forkPoint && options.root) throw clash('--fork-point', '--root');
  if (!options.todo) return;
  // These say how to write the list, which is already written.
  if (options.keepEmpty === false) throw clash('--todo', '--no-keep-empty');
  if (options.reapplyCherryPicks === false) throw clash('--todo', '--no-reapply-cherry-picks');
  if (options.rebaseMerges === 'rebase-cousins') throw clash('--todo', '--rebase-merges=rebase-cousins');
}

/** Fills in what the flags leave open, as Git does. `rebase.autoSquash` is for `git rebase -i` alone. */
export function withSettings(options: RebaseOptions, config: Config, namesUpstream: boolean): RebaseOptions {
  return {
    ...options,
    forkPoint: options.forkPoint ?? (!namesUpstream && !options.keepBase && config.flag('rebase.forkpoint', true)),
    rebaseMerges: options.rebaseMerges ?? mergesSetting(config),
    // A list says for itself which branches move.
    updateRefs: options.updateRefs ?? (!options.todo && config.flag('rebase.updaterefs')),
    stat: options.stat ?? config.flag('rebase.stat'),
  };
}

function mergesSetting(config: Config): RebaseOptions['rebaseMerges'] {
  const value = config.get('rebase.rebasemerges') ?? 'false';
  if (value === 'rebase-cousins') return value;
  if (/^(true|yes|on|false|no|off|\d*|no-rebase-cousins)$/i.test(value)) return config.flag('rebase.rebasemerges');
  throw new Refusal(
    'bad-setting',
    `The setting rebase.rebaseMerges is "${value}".`,
    'Set it to true, false, rebase-cousins or no-rebase-cousins.',
  );
}
