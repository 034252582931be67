import type { RuledHistory } from '../../engine/preview/ground';
import type { Outcome } from '../../engine/preview/outcome';
import type { Session } from '../../engine/session';
import { commitInfo, type CommitInfo } from '../../git/history/commit-info';
import { shallowBoundary } from '../../git/repository/ancestry';
import type { GraphNode } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { imageOf, replacedCommits } from '../../model/git/rewrite';
import type { CallContext } from '../../model/host/call';
import type { Plan } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { type Link, pairCommits } from './pairing';
import { Patches } from './patches';
import type { Upstream } from './series';

/** Two histories, newest first, and which commits became which. */
export interface Sides {
  oldTip: Oid | null;
  newTip: Oid | null;
  before: CommitInfo[];
  after: CommitInfo[];
  links: Link[];
  fromBase: number;
  /** Old commits that are left out because the new base has their change. */
  upstream: Set<Oid | null>;
  /** New commits in which the user answered a conflict. */
  resolved: Set<Oid | null>;
  /** The old tip's tree as the rules alone leave it. */
  ruledTree: Oid | null;
}

function describe({ repository }: Session, nodes: GraphNode[]): Promise<CommitInfo[]> {
  return Promise.all(nodes.map(({ oid }) => commitInfo(repository.store, oid)));
}

/** The branch today and after the plan, which knows exactly what became of each commit. */
export async function sidesOfPlan(session: Session, plan: Plan, outcome: Outcome): Promise<Sides> {
  const { walks } = session.previewer;
  const { tip, start, base, onto } = plan.scope;
  const { steps, tip: newTip } = outcome.preview;
  const { rewrite, ruled } = outcome;
  const isWhole = ruled.whole !== null;
  const ends = [...(isWhole ? [] : [start, onto]), ...shallowBoundary(session.repository)].flatMap((oid) => oid ?? []);
  const before = await describe(session, await walks.range(tip, isWhole ? null : start));
  const after = await describe(session, await walks.between(newTip ? [newTip] : [], ends));

  const [olds, news] = [new Set(before.map(({ oid }) => oid)), new Set(after.map(({ oid }) => oid))];
  const links = [
    ...steps.flatMap(({ source, commit }): Link[] => (source && commit ? [[source, commit]] : [])),
    ...replacedCommits(rewrite),
    ...before.map(({ oid }): Link => [oid, oid]),
  ].filter(([from, to]) => olds.has(from) && news.has(to));
  const fromBase = !isWhole && onto && onto !== base ? await walks.between([onto], tip ? [tip] : []) : [];
  return {
    oldTip: tip,
    newTip,
    before,
    after,
    links: [...new Map(links.map((link) => [link.join(), link])).values()],
    fromBase: fromBase.length,
    upstream: new Set(steps.flatMap(({ state, source }) => (state === 'upstream' ? source : []))),
    resolved: new Set(steps.flatMap(({ state, commit }) => (state === 'resolved' ? commit : []))),
    ruledTree: tip && (await ruledFiles(session, ruled, tip)),
  };
}

async function ruledFiles({ repository }: Session, { sources, rules }: RuledHistory, tip: Oid): Promise<Oid | null> {
  if (!sources.commits.has(tip) && !sources.dropped.has(tip)) return null;
  const tree = await repository.store.treeOf(imageOf(sources, tip));
  return rules ? rules.maps.changeOver().map(tree) : tree;
}

/** Any two histories, from where they part. */
export async function sidesOfTips(
  session: Session,
  oldTip: Oid,
  newTip: Oid | null,
  upstream: Upstream | null,
  call: CallContext,
): Promise<Sides> {
  const { repository, previewer } = session;
  if (!(await repository.store.info(oldTip))) {
    throw new Refusal('history-gone', 'That history is no longer in this repository.', 'Compare with another.');
  }
  const newTips = newTip ? [newTip] : [];
  const before = await describe(session, await previewer.walks.between([oldTip], newTips));
  const all = await describe(session, await previewer.walks.between(newTips, [oldTip]));
  const links = await pairCommits(Patches.of(repository), [...before].reverse(), [...all].reverse(), call);

  // What a newer upstream brought is not the branch's doing, unless the branch itself has gone there since.
  const own = upstream ? await previewer.walks.between(newTips, [oldTip, upstream.commit]) : [];
  const ownIds = new Set(own.map(({ oid }) => oid));
  const after = links.some(([, to]) => ownIds.has(to)) ? all.filter(({ oid }) => ownIds.has(oid)) : all;
  const listed = new Set(after.map(({ oid }) => oid));
  return {
    oldTip,
    newTip,
    before,
    after,
    links: links.filter(([, to]) => listed.has(to)),
    fromBase: all.length - after.length,
    upstream: new Set(links.flatMap(([from, to]) => (listed.has(to) ? [] : from))),
    resolved: new Set(),
    ruledTree: null,
  };
}
