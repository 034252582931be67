import type { History } from '../../git/history/history';
import type { Commit } from '../../git/objects/commit';
import type { ObjectStore } from '../../git/objects/store';
import type { Oid } from '../../model/git/oid';
import type { Behaviour } from '../../model/rules/kinds/kind';
import { listOf } from '../../model/text/show';
import type { TreeMaps } from './tree-maps';

/** Lines that are to arrive in a new first commit of their own. */
export interface FirstCommit {
  tree: Oid;
  message: string;
  rules: readonly Behaviour[];
  /** The first commits that it goes beneath. One that has the lines needs none, so a second run adds no other. */
  roots: ReadonlySet<Oid>;
}

export async function planFirstCommit(store: ObjectStore, history: History, maps: TreeMaps): Promise<FirstCommit> {
  const rules = maps.rules.filter(({ supply }) => supply && 'lines' in supply && supply.inFirstCommit);
  const early = maps.alone(rules);
  const roots = new Set<Oid>();
  for (const [oid, { tree, parents }] of rules.length ? history.commits : []) {
    if (!parents.length && !maps.vendored.has(oid) && (await early.reshape(tree)) !== tree) roots.add(oid);
  }
  const paths = [...new Set(rules.flatMap(({ supply }) => supply?.path ?? []))].sort().reverse();
  return { tree: await early.map(store.emptyTree), message: `Add ${listOf(paths)}\n`, rules, roots };
}

/** It has the author and dates of the commit that it goes beneath. */
export function writeFirstCommit(store: ObjectStore, { tree, message }: FirstCommit, above: Commit): Oid {
  const headers = above.headers.filter(([name]) => name === 'encoding');
  return store.writeCommit({ ...above, tree, parents: [], headers, message });
}
