import { Refusal } from '../refusals/refusal';

/** Git's usual strategy, `ort`, is the absence of one. */
export const strategies = ['resolve', 'subtree', 'ours'] as const;
export type Strategy = (typeof strategies)[number];

const knownFlag =
  /^(ours|theirs|patience|histogram|diff-algorithm=(myers|default|minimal|patience|histogram)|ignore-(space-change|all-space|space-at-eol|cr-at-eol)|(no-)?renormalize|no-renames|find-renames(=[\d.]+%?)?|rename-threshold=[\d.]+%?|subtree(=.*)?)$/;

export function flagFault(flag: string): boolean {
  return !knownFlag.test(flag);
}

/** Reads `-s` and `-X` as today's Git does: the last strategy wins, and `recursive` is another name for `ort`. */
export function parseMergeOptions(named: string[], given: string[]): { strategy?: Strategy; flags?: string[] } {
  const name = named.at(-1) ?? 'ort';
  const strategy = strategies.find((known) => known === name);
  if (!strategy && name !== 'ort' && name !== 'recursive') {
    const fault = name === 'octopus' ? 'merges three or more branches, and cannot replay a commit' : 'is unknown';
    throw new Refusal(
      'bad-strategy',
      `The strategy "${name}" ${fault}.`,
      `Use ort, recursive, ${strategies.join(', ')}.`,
    );
  }
  const flags = given.map((flag) => flag.replace(/^--/, ''));
  const bad = flags.find((flag) => flagFault(flag) || strategy === 'resolve');
  if (bad !== undefined) {
    throw new Refusal(
      'bad-strategy-option',
      `"-X ${bad}" is not an option of the ${name} strategy.`,
      strategy === 'resolve'
        ? 'That strategy has no options: leave out -X or -s.'
        : 'Use ours, theirs, ignore-space-change, renormalize, or another from "git help merge".',
    );
  }
  return { ...(strategy && { strategy }), ...(flags.length > 0 && { flags }) };
}

export const picksSide = (flag: string): boolean => flag === 'ours' || flag === 'theirs';

/** The flags that change where the conflicts of one file lie. */
export function lineFlags(flags: readonly string[] = []): string[] {
  return flags.filter((flag) => /^(ignore-|patience|histogram|diff-algorithm)/.test(flag));
}

export function renormalizes(flags: readonly string[] = []): boolean {
  return flags.findLast((flag) => flag.endsWith('renormalize')) === 'renormalize';
}

export function mergeWarnings({
  strategy,
}: {
  strategy?: Strategy;
}): { code: string; message: string; harm: boolean }[] {
  const message =
    'The strategy "ours" throws away every change of every commit that moves. "-X ours" only settles conflicts.';
  return strategy === 'ours' ? [{ code: 'discards-changes', message, harm: true }] : [];
}
