import type { Refs } from '../../model/git/refs';
import type { Plan } from '../../model/plan/schema';
import { advice, type Warning } from '../../model/refusals/warning';
import { allBehaviours } from '../../model/rules/kinds';

/** The next free name of the form `was/BRANCH`. A ref is a file, so neither `was` nor `was/BRANCH/x` may be in the way. */
export function oldHistoryName(refs: Refs, branch: string): string {
  // Lower case, because two refs that differ only in case are one file on Windows and macOS.
  const taken = [...refs.all.keys()].map((name) => name.toLowerCase());
  const own = branch === 'HEAD' ? 'detached' : branch.replace(/^refs\/heads\//, '');
  const numbered = (name: string, n: number): string => (n > 1 ? `${name}-${n}` : name);
  for (let folder = 1; ; folder++) {
    const name = `refs/heads/${numbered('was', folder)}/${own}`;
    if (taken.some((other) => name.toLowerCase().startsWith(`${other}/`))) continue;
    for (let n = 1; ; n++) {
      const lower = numbered(name, n).toLowerCase();
      if (!taken.some((other) => other === lower || other.startsWith(`${lower}/`))) return numbered(name, n);
    }
  }
}

export function oldHistoryKeepsText({ scope, rules }: Plan): Warning[] {
  const message =
    'The old history is kept as a branch, and the replaced text with it. If that is a secret, delete the branch before anyone gets this folder.';
  return scope.keepOld && allBehaviours(rules).some(({ seeks }) => seeks)
    ? [advice('old-history-keeps-text', message)]
    : [];
}
