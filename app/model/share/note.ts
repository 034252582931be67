import { isBranch } from '../git/refs';
import { listOf, shortRef } from '../text/show';
import type { Outgoing } from './outgoing';

/** Git allows a shell's special characters in a name. */
const quoted = (name: string): string => (/^[\w./+:@-]+$/.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`);

const mostBranchesShown = 8;

/** What colleagues need to know after a rewrite is published. Empty if nothing was replaced. */
export function noteForColleagues(remote: string, published: readonly Outgoing[]): string {
  const replaced = published.filter(({ kind }) => kind === 'replaces');
  if (!replaced.length) return '';
  const names = [...new Set(replaced.map(({ target }) => target))];
  const [first = 'BRANCH', ...others] = names.filter(isBranch).map(shortRef);
  const theirs = quoted(`${remote}/${first}`);
  return [
    `I have rewritten ${listOf(names.map(shortRef), mostBranchesShown)} on ${remote}.`,
    'Please do not pull, merge or push: that brings the old history back.',
    '',
    'With Respin, choose Fetch and then Catch up, or run "respin catch-up".',
    '',
    'With Git alone, first copy your project folder, since Git deletes removed files from it. Commit your work, then run:',
    '',
    `  git fetch ${quoted(remote)} --tags --force`,
    `  git checkout ${quoted(first)}`,
    `  git rebase -X renormalize --onto ${theirs} ${quoted(`${remote}/${first}@{1}`)}`,
    '',
    `Repeat the last two for each branch of yours that is built on ${first}${others.length ? ', and likewise for the other rewritten ones' : ''}.`,
    `@{1} must be the old history: after a second fetch, "git reflog ${theirs}" shows the right number.`,
    'If Git stops at a file that was removed, run "git rm FILE" and "git rebase --continue".',
    'Before you push, check that your commits add no such file:',
    '',
    `  git log --stat ${quoted(`${remote}/${first}..`)}`,
    '',
  ].join('\n');
}
