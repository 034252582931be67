import { ancestorsIn } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import type { History } from './history';

/**
 * The commits of other projects that `git subtree` brought in. Their top folder is not this project's, and the next
 * `git subtree pull` finds its way by their ids.
 */
export function vendoredCommits({ commits }: History): Set<Oid> {
  const brought = [...commits].flatMap(([oid, { message, parents }]) => {
    if (!message.includes('git-subtree-dir:')) return [];
    // A squash is the other project's tree by itself; otherwise it is what the merge brings.
    const isSquash = parents.length < 2 && message.startsWith('Squashed ');
    return isSquash ? oid : parents.slice(1);
  });
  const vendored = new Set(brought.flatMap((oid) => [...ancestorsIn(commits, oid)]));
  if (!vendored.size) return vendored;
  // What also lies beneath such a merge's first parent by first parents is this project's own.
  for (const { message, parents } of commits.values()) {
    if (parents.length < 2 || !message.includes('git-subtree-dir:')) continue;
    for (let own = parents[0]; own; own = commits.get(own)?.parents[0]) vendored.delete(own);
  }
  for (const [oid, { parents }] of commits) {
    // Later pulls leave no mark, but build on nothing else.
    if (parents.length && parents.every((parent) => vendored.has(parent))) vendored.add(oid);
    else if (parents.length) vendored.delete(oid);
  }
  return vendored;
}
