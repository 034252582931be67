import { followingTips } from '../../git/history/history';
import { parseHeaders } from '../../git/objects/commit';
import type { ObjectStore } from '../../git/objects/store';
import { asOid, type Oid } from '../../model/git/oid';
import { isOldHistory, isTag } from '../../model/git/refs';
import { imageOf } from '../../model/git/rewrite';
import type { Behaviour, Fault } from '../../model/rules/kinds/kind';
import { shortRef } from '../../model/text/show';
import type { Claim } from './claim';
import { messageAfter, withoutIds } from './commit-text';
import type { StepsCheck } from './steps';
import type { TreeCheck } from './trees';

/** The commit that a ref's value stands for, through any tags. */
async function peel(store: ObjectStore, oid: Oid): Promise<Oid> {
  if ((await store.info(oid))?.type !== 'tag') return oid;
  return peel(store, asOid(new Map(parseHeaders(await store.read(oid, 'tag')).headers).get('object')));
}

async function hasRuledMessage(
  store: ObjectStore,
  before: Oid,
  after: Oid,
  rules: readonly Behaviour[],
): Promise<boolean> {
  if (!rules.some(({ messages }) => messages)) return true;
  const messageOf = async (tag: Oid): Promise<string> =>
    parseHeaders(await store.read(tag, 'tag')).message.replace(/^-----BEGIN [A-Z ]+-----\r?\n[^]*/m, '');
  return withoutIds(messageAfter(await messageOf(before), rules)) === withoutIds(await messageOf(after));
}

/** Whether each ref ends where the plan puts it, or else on what became of its commit. */
export async function refFaults(
  store: ObjectStore,
  claim: Claim,
  steps: StepsCheck,
  trees: TreeCheck,
): Promise<Fault[]> {
  const { plan, refs, rewrite, unedited, made } = claim;
  const { branch, stay, tip } = plan.scope;
  const placed = new Map([
    ...(stay.includes(branch) || (!tip && plan.head.kind === 'base') ? [] : [[branch, plan.head] as const]),
    ...plan.placements.map(({ ref, to }) => [ref, to] as const),
    ...claim.heads,
  ]);
  const moves = new Map(rewrite.moves.map(({ name, to }) => [name, to]));
  const following = unedited.commits.size ? followingTips(refs, stay).map(({ name }) => name) : [];
  const changeOvers = claim.rules.flatMap(({ changeOver }) => changeOver?.rule ?? []);

  const check = async (name: string): Promise<Fault[]> => {
    const old = name === 'HEAD' ? refs.head : (refs.all.get(name)?.commit ?? null);
    const moved = moves.get(name);
    const end = moved === undefined ? old : moved && (isTag(name) ? await peel(store, moved) : moved);
    if (!end || isOldHistory(name)) return [];
    const tag = refs.all.get(name)?.oid;
    if (tag && old && tag !== old && !(await hasRuledMessage(store, tag, moved ?? tag, claim.rules)))
      return [[end, `the message of ${shortRef(name)} differs`]];
    if (!isTag(name) && changeOvers.length)
      await trees.expectDone(changeOvers, { oid: end, people: [] }, await store.treeOf(end));
    const commit = (made.has(end) && (await store.commit(end)).parents[0]) || end;
    const target = placed.get(name);
    const fits = target
      ? steps.pointOf(target) === commit
      : !old || [imageOf(unedited, old), imageOf(rewrite, old)].includes(commit);
    return fits ? [] : [[end, `${shortRef(name)} ends in the wrong place`]];
  };
  return (await Promise.all([...new Set([...placed.keys(), ...moves.keys(), ...following])].map(check))).flat();
}
