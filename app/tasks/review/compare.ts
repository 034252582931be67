import type { CommitInfo } from '../../git/history/commit-info';
import { lineEndingChanges } from '../../git/history/line-ending-changes';
import { diffTrees } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import type { ComparedCommit, Comparison, Culprit, Fate } from '../../model/review/types';
import { matchItems } from '../../model/text/match';
import { Patches } from './patches';
import type { Sides } from './sides';

/** Commits that are joined, directly or through others: oldest first, and either list can be empty. */
interface Group {
  before: CommitInfo[];
  after: CommitInfo[];
  fates: Fate[];
}

const mostCulprits = 3;
const idsOf = (commits: CommitInfo[]): Oid[] => commits.map(({ oid }) => oid);

/** Says what became of each commit, and why the final files differ. */
export async function compare(repository: Repository, sides: Sides, call: CallContext): Promise<Comparison> {
  const patches = Patches.of(repository);
  const groups = groupsOf(sides);
  const { kept, oldRows, newRows, rows } = align(sides, groups);
  for (const [done, group] of groups.entries()) {
    call.signal?.throwIfAborted();
    call.progress?.({ doing: 'Comparing', done, total: groups.length });
    group.fates = await fatesOf(patches, sides, group, kept.has(group));
  }

  const side = (name: 'before' | 'after', rowOf: number[]): ComparedCommit[] => {
    const groupOf = new Map(groups.flatMap((group) => group[name].map(({ oid }) => [oid, group] as const)));
    return sides[name].map(({ oid, parents, subject }, n) => {
      const { fates = [], before = [], after = [] } = groupOf.get(oid) ?? {};
      const others = idsOf(name === 'before' ? after : before);
      const isLinked = (other: Oid): boolean =>
        sides.links.some(([from, to]) =>
          name === 'before' ? from === oid && to === other : from === other && to === oid,
        );
      const partners = before.length > 1 && after.length > 1 ? others.filter(isLinked) : others;
      return { oid, parents, subject, fates, partners, row: rowOf[n] ?? 0 };
    });
  };
  const { oldTip, newTip, fromBase } = sides;
  const finalFiles = await explainFinalFiles(repository, sides, groups, call);
  const { store } = repository;
  const changes = await diffTrees(store, await store.treeOf(oldTip), await store.treeOf(newTip));
  const lineEndingsOnly = await lineEndingChanges(store, changes, call.signal);
  return {
    oldTip,
    newTip,
    before: side('before', oldRows),
    after: side('after', newRows),
    rows,
    fromBase,
    finalFiles,
    lineEndingsOnly,
  };
}

function groupsOf({ before, after, links }: Sides): Group[] {
  const leader = new Map<string, string>();
  const find = (start: string): string => {
    let node = start;
    for (let next = leader.get(node); next; next = leader.get(node)) node = next;
    return node;
  };
  for (const [from, to] of links) {
    const [a, b] = [find(`before ${from}`), find(`after ${to}`)];
    if (a !== b) leader.set(a, b);
  }
  const groups = new Map<string, Group>();
  for (const [name, commits] of [
    ['before', before],
    ['after', after],
  ] as const) {
    for (const commit of [...commits].reverse()) {
      const key = find(`${name} ${commit.oid}`);
      const group = groups.get(key) ?? { before: [], after: [], fates: [] };
      group[name].push(commit);
      groups.set(key, group);
    }
  }
  return [...groups.values()];
}

/** Finds the most groups that kept their order, and gives rows in which the oldest commits of each stand level. */
function align(
  sides: Sides,
  groups: Group[],
): { kept: Set<Group>; oldRows: number[]; newRows: number[]; rows: number } {
  const keys = (name: 'before' | 'after'): string[] => {
    const first = new Map(groups.map((group, n) => [group[name][0]?.oid, String(n)]));
    return sides[name].map(({ oid }) => first.get(oid) ?? `${name} ${oid}`);
  };
  const [oldKeys, newKeys] = [keys('before'), keys('after')];
  const anchors = [...matchItems(oldKeys, newKeys)].flatMap((j, i) => (j < 0 ? [] : [[i, j] as const]));
  const [oldRows, newRows]: [number[], number[]] = [[], []];
  let rows = 0;
  // What lies between two level rows keeps close to the older one, as a squashed commit does to the one it joins.
  const fill = (oldEnd: number, newEnd: number): void => {
    rows += Math.max(oldEnd - oldRows.length, newEnd - newRows.length);
    while (oldRows.length < oldEnd) oldRows.push(rows - oldEnd + oldRows.length);
    while (newRows.length < newEnd) newRows.push(rows - newEnd + newRows.length);
  };
  for (const [i, j] of anchors) fill(i + 1, j + 1);
  fill(oldKeys.length, newKeys.length);
  return { kept: new Set(anchors.flatMap(([i]) => groups[Number(oldKeys[i])] ?? [])), oldRows, newRows, rows };
}

async function fatesOf(patches: Patches, sides: Sides, { before, after }: Group, keptOrder: boolean): Promise<Fate[]> {
  const [[from], [to]] = [before, after];
  if (!from) return ['new'];
  if (!to) return [sides.upstream.has(from.oid) ? 'upstream' : 'dropped'];
  const isPair = before.length === 1 && after.length === 1;
  if (isPair && from.oid === to.oid) return ['same'];
  const fates: Fate[] = [];
  if (after.some(({ oid }) => sides.resolved.has(oid)) || (await differs(patches, idsOf(before), idsOf(after)))) {
    fates.push('changed');
  }
  if (before.length > 1) fates.push('squashed');
  if (after.length > 1) fates.push('split');
  if (isPair && from.message !== to.message) fates.push('reworded');
  if (!keptOrder) fates.push('moved');
  return fates.length ? fates : ['same'];
}

async function differs(patches: Patches, before: Oid[], after: Oid[]): Promise<boolean> {
  const files = await Promise.all([...before, ...after].map((commit) => patches.filesOf(commit)));
  for (const path of new Set(files.flatMap((each) => [...each.keys()]))) {
    if (await patches.differAt(path, before, after)) return true;
  }
  return false;
}

async function explainFinalFiles(
  repository: Repository,
  sides: Sides,
  groups: Group[],
  call: CallContext,
): Promise<Comparison['finalFiles']> {
  const { store } = repository;
  const patches = Patches.of(repository);
  const differing = async (from: Oid, to: Oid): Promise<Set<string>> =>
    new Set((await diffTrees(store, from, to)).map(({ path }) => path));
  const { oldTip, newTip, ruledTree } = sides;
  const [oldTree, newTree] = [await store.treeOf(oldTip), await store.treeOf(newTip)];
  const final = await differing(oldTree, newTree);
  if (!final.size) return [];
  const byRules = await differing(oldTree, ruledTree ?? oldTree);
  const bySteps = await differing(ruledTree ?? oldTree, newTree);
  const byBase = await differing(
    await store.treeOf(baseOf(sides.before, oldTip)),
    await store.treeOf(baseOf(sides.after, newTip)),
  );

  const culprits = new Map<string, Culprit[]>();
  for (const path of final) {
    const kind = byRules.has(path) ? 'rules' : byBase.has(path) ? 'base' : null;
    culprits.set(path, kind ? [{ kind }] : []);
  }
  for (const { before, after, fates } of groups) {
    const [fate = 'same'] = fates;
    const named = after[0] ?? before[0];
    if (!named || !['changed', 'dropped', 'new'].includes(fate)) continue;
    call.signal?.throwIfAborted();
    const files = await Promise.all(idsOf([...before, ...after]).map((commit) => patches.filesOf(commit)));
    for (const path of new Set(files.flatMap((each) => [...each.keys()]))) {
      const found = bySteps.has(path) ? culprits.get(path) : undefined;
      if (!found || found.length >= mostCulprits) continue;
      if (!(await patches.differAt(path, idsOf(before), idsOf(after)))) continue;
      found.push({
        kind: 'commit',
        side: after[0] ? 'after' : 'before',
        commit: named.oid,
        subject: named.subject,
        fate,
      });
    }
  }
  return Array.from(culprits, ([path, found]) => ({ path, culprits: found.length ? found : [{ kind: 'order' }] }));
}

/** Where the first parents leave a list of commits. */
function baseOf(commits: CommitInfo[], tip: Oid | null): Oid | null {
  const parents = new Map(commits.map((commit) => [commit.oid, commit.parents[0] ?? null]));
  let at = tip;
  while (at && parents.has(at)) at = parents.get(at) ?? null;
  return at;
}
