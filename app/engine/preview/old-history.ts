import type { Refs } from '../../model/git/refs';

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
