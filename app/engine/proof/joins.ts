import type { ObjectStore } from '../../git/objects/store';
import { diffTrees } from '../../git/objects/tree-walk';
import type { Oid } from '../../model/git/oid';
import type { Fault } from '../../model/rules/kinds/kind';
import type { Claim } from './claim';
import type { TreeCheck } from './trees';

/** Whether what each splice and import brings is what the user chose, and lies beneath the history. */
export async function joinFaults(store: ObjectStore, { plan, unedited }: Claim): Promise<Fault[]> {
  const faults: Fault[] = [];
  const added = await Promise.all([...unedited.added].map(async (oid) => ({ oid, ...(await store.commit(oid)) })));
  const beneath = new Set(unedited.rootParents.values());
  for (const rule of plan.rules) {
    if (rule.kind === 'splice' && !beneath.has(rule.at)) {
      const move = rule.move && added.find(({ oid, parents }) => beneath.has(oid) && parents.join() === rule.at);
      if (!move || !(await onlyMoves(store, await store.treeOf(rule.at), move.tree)))
        faults.push([rule.at, 'the older history does not lie beneath this one as it is']);
    }
    if (rule.kind !== 'import') continue;
    let previous: Oid | undefined;
    for (const { name, tree } of rule.copies) {
      const below = previous;
      previous = added.find(
        (each) => each.tree === tree && each.parents[0] === below && each.message === `${name}\n`,
      )?.oid;
      if (!previous) faults.push([tree, `the copy ${name} is missing`]);
    }
    if (previous && plan.scope.tip && !beneath.has(previous))
      faults.push([previous, 'the copies do not lie beneath the history']);
  }
  return faults;
}

/** What moves may replace what is in its way, but nothing is new. */
async function onlyMoves(store: ObjectStore, before: Oid, after: Oid): Promise<boolean> {
  const changes = await diffTrees(store, before, after);
  const left = new Set(changes.map(({ from }) => from?.oid));
  return changes.every(({ to }) => !to || left.has(to.oid));
}

/** A graft's commits go through each earlier clean-up in turn. Gives each one's tree after the last. */
export async function checkGraft(store: ObjectStore, { grafted }: Claim, trees: TreeCheck): Promise<Map<Oid, Oid>> {
  const cleaned = new Map<Oid, Oid>();
  for (const change of grafted) {
    const { commit, after, active } = change;
    trees.compare({ ...change, before: cleaned.get(commit) ?? (await store.treeOf(commit)) });
    await trees.expectDone(active, { oid: commit, people: [] }, after);
    cleaned.set(commit, after);
  }
  return cleaned;
}
