import { mainBranch } from '../../engine/plans/create';
import type { Outcome } from '../../engine/preview/outcome';
import type { Session } from '../../engine/session';
import { commitInfo, type CommitInfo } from '../../git/history/commit-info';
import type { Oid } from '../../model/git/oid';
import { isBranch, isRemote, nameOnRemote, type Refs } from '../../model/git/refs';
import { imageOf } from '../../model/git/rewrite';
import type { CallContext } from '../../model/host/call';
import type { Plan } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { shortRef } from '../../model/text/show';

/** What a branch's work is sent to. */
export interface Upstream {
  name: string;
  commit: Oid;
}

/** The commits that would be sent: those of the previewed branch that its upstream lacks. */
export interface Series {
  plan: Plan;
  outcome: Outcome;
  tip: Oid | null;
  upstream: Upstream | null;
  /** The upstream's tip; without an upstream, what the plan is built on. */
  after: Oid | null;
  /** Oldest first. */
  commits: CommitInfo[];
}

/** The chosen branch; else the tracked one, unless that is only this branch's copy on a server; else the main one. */
export function findUpstream(refs: Refs, branch: string, chosen: string | null): Upstream | null {
  const tracked = refs.all.get(branch)?.upstream;
  const main = mainBranch(refs);
  const isOwnCopy = tracked && isRemote(tracked) && nameOnRemote(tracked) === shortRef(branch);
  const serverMain = main && isBranch(main) ? refs.all.get(main)?.upstream : null;
  for (const name of [
    chosen,
    isOwnCopy ? null : tracked,
    serverMain,
    main,
    tracked,
    `refs/remotes/origin/${shortRef(branch)}`,
  ]) {
    const commit = name && name !== branch ? refs.all.get(name)?.commit : null;
    if (name && commit) return { name, commit };
  }
  return null;
}

/** A preview whose commits are final, and so worth reviewing. */
export async function settledPreview(session: Session, plan: Plan, call: CallContext): Promise<Outcome> {
  const outcome = await session.preview(plan, call);
  if (!outcome.preview.steps.some(({ state }) => state === 'conflict')) return outcome;
  throw new Refusal('conflicts', 'The plan has conflicts.', 'Resolve them first.');
}

export async function readSeries(
  session: Session,
  plan: Plan,
  upstream: Upstream | null,
  call: CallContext,
): Promise<Series> {
  const outcome = await settledPreview(session, plan, call);
  const { tip } = outcome.preview;
  const given = upstream?.commit ?? plan.scope.onto;
  // Rules that rewrite the upstream's commits too do not make those this branch's own work.
  const after = (given && plan.rules.length ? imageOf(outcome.rewrite, given) : null) ?? given;
  const nodes = await session.previewer.walks.range(tip, after);
  const commits = await Promise.all(nodes.map(({ oid }) => commitInfo(session.repository.store, oid)));
  return {
    plan,
    outcome,
    tip,
    upstream: upstream && after && { ...upstream, commit: after },
    after,
    commits: commits.reverse(),
  };
}
