import type { Commit } from '../../git/objects/commit';
import { mergeBase, walk } from '../../git/repository/ancestry';
import type { Repository } from '../../git/repository/repository';
import type { GraphNode } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import type { Refs } from '../../model/git/refs';
import type { Rewrite } from '../../model/git/rewrite';
import type { CallContext } from '../../model/host/call';
import type { Plan } from '../../model/plan/schema';
import { sure } from '../../model/refusals/refusal';
import type { Warning } from '../../model/refusals/warning';
import { behaviourOf } from '../../model/rules/kinds';
import type { RuleOf } from '../../model/rules/schema';
import { count, listOf, shortRef } from '../../model/text/show';
import type { TreeChange } from '../proof/claim';
import { reparent, rewriteOf } from '../rules/reparent';
import { reviseCommit } from '../rules/revise-message';
import type { RuleTools } from '../rules/tools';
import { TreeMaps } from '../rules/tree-maps';

/** A branch's own commits, cleaned so that replaying them brings no junk along. */
export interface Grafted {
  /** No ref follows it: the steps take their changes from it. */
  rewrite: Rewrite;
  /** Each tree before and after each pass, for the proof. */
  trees: TreeChange[];
  /** Each commit's tree after the last pass. */
  cleaned: ReadonlyMap<Oid, Oid>;
  removed: string[];
  title: string;
  warnings: Warning[];
}

export interface GraftRequest {
  rule: RuleOf<'graft'>;
  plan: Plan;
  refs: Refs;
  /** The plan's own clean-up, which comes after the earlier ones. */
  last: TreeMaps | null;
}

/** Cleans a branch's own commits, and the trees that they were made on. */
export async function runGraft(
  repository: Repository,
  tools: RuleTools,
  { rule, plan, refs, last }: GraftRequest,
  call: CallContext,
): Promise<Grafted> {
  const { store } = repository;
  const { scope, catchUp } = plan;
  const nodes = await commitsToClean(repository, plan, refs);
  const own = new Set(nodes.map(({ oid }) => oid).reverse());
  const bases = new Set(nodes.flatMap(({ parents }) => parents.filter((oid) => !own.has(oid))));

  // The checked-out files are cleaned too, to tell which of them stay on disk.
  if (catchUp && refs.head && !own.has(refs.head)) bases.add(refs.head);

  const commits = new Map<Oid, Commit>();
  for (const oid of bases) commits.set(oid, { ...(await store.commit(oid)), parents: [] });
  for (const oid of own) commits.set(oid, await store.commit(oid));
  const history = { commits, boundary: new Set<Oid>() };
  const cleaned = new Map(commits);
  const trees: TreeChange[] = [];
  const clean = async (maps: TreeMaps): Promise<void> => {
    for (const [oid, commit] of cleaned) {
      const active = maps.at(oid);
      const tree = await active.map(commit.tree);
      trees.push({
        commit: oid,
        before: commit.tree,
        after: tree,
        applied: active.rules,
        active: active.rules,
        cleanup: maps.rules,
      });
      cleaned.set(oid, { ...reviseCommit(commit, maps.rules), tree });
    }
  };
  const passes: TreeMaps[] = [];
  for (const pass of rule.passes) {
    const request = { history: { ...history, commits: new Map(cleaned) }, rules: pass.map(behaviourOf) };
    const maps = await TreeMaps.compute(tools, request, call);
    passes.push(maps);
    await clean(maps);
  }
  if (last) await clean(last);
  const revise = (oid: Oid): Commit => sure(cleaned.get(oid), 'cleaned commit');
  const rewrite = rewriteOf(reparent(store, history, { revise, beneath: () => null }, [...bases]));
  const onlyOwn = <Value>(map: ReadonlyMap<Oid, Value>): Map<Oid, Value> =>
    new Map([...map].filter(([oid]) => own.has(oid)));

  const unknown = rule.leftOut.filter(({ recorded }) => !recorded).map(({ subject }) => `"${subject}"`);
  const message = `${shortRef(scope.branch)} loses ${count(unknown.length, 'commit')} that the new history has no match for: ${listOf(unknown)}.`;
  return {
    rewrite: { ...rewrite, commits: onlyOwn(rewrite.commits), dropped: onlyOwn(rewrite.dropped) },
    trees,
    cleaned: new Map(Array.from(cleaned, ([oid, { tree }]) => [oid, tree])),
    removed: [...new Set(passes.flatMap((maps) => maps.removedPaths()))].sort(),
    title: catchUp ? `Catch up with ${catchUp.remote}` : `Graft onto ${shortRef(rule.target)}`,
    warnings: catchUp?.warnings ?? (unknown.length ? [{ code: 'graft-leaves-out', message, harm: true }] : []),
  };
}

/** Children first, as a rule. */
async function commitsToClean(
  repository: Repository,
  { scope, steps, catchUp }: Plan,
  refs: Refs,
): Promise<GraphNode[]> {
  if (!catchUp) {
    const tips = [scope.tip, ...scope.follow.map((name) => refs.all.get(name)?.commit)].flatMap((oid) => oid ?? []);
    return walk(repository, tips, scope.start ? [scope.start] : []);
  }
  const nodes = new Map<Oid, GraphNode>();
  const add = async (oid: Oid): Promise<Oid[]> => {
    const { parents } = await repository.store.commit(oid);
    nodes.set(oid, { oid, parents });
    return parents;
  };
  for (const oid of steps.flatMap(({ source }) => source ?? [])) {
    // What a person did in a merge shows only against the merge of its parents, and that needs their common past.
    const [first, ...merged] = (await repository.store.commit(oid)).parents;
    for (const other of merged) {
      const fork = first && (await mergeBase(repository, first, other));
      for (const node of fork ? (await walk(repository, [first, other], [fork])).reverse() : [])
        nodes.set(node.oid, node);
    }
    await add(oid);
  }
  for (const { oid } of catchUp.stashes) await add(oid);
  return [...nodes.values()].reverse();
}
