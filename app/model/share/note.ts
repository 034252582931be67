import { isBranch } from '../git/refs';
import { listOf, shortRef } from '../text/show';
import type { Outgoing } from './outgoing';

/** What colleagues need to know after a rewrite is published. Empty if nothing was replaced. */
export function noteForColleagues(remote: string, published: readonly Outgoing[]): string {
  const replaced = published.filter(({ kind }) => kind === 'replaces');
  if (!replaced.length) return '';
  const branches = replaced.filter(({ name }) => isBranch(name));
  return [
    `I have rewritten ${listOf(
      replaced.map(({ name }) => shortRef(name)),
      8,
    )} on ${remote}.`,
    'Please do not pull or merge: that brings the old history back. Commit your work, then run:',
    '',
    `  git fetch ${remote} --tags --force`,
    ...branches.map(({ name }) => `  git rebase --fork-point ${remote}/${shortRef(name)} ${shortRef(name)}`),
    '',
    'For your other branches, use Combine > Graft in Respin, or push them and I will move them.',
    '',
  ].join('\n');
}
