import { createPlan, defaultPlan, requireTip } from '../../engine/plans/create';
import type { Session } from '../../engine/session';
import { requireNoOperation } from '../../git/repository/operation';
import { resolveCommit } from '../../git/repository/refs';
import { Refusal } from '../../model/refusals/refusal';
import { shortId } from '../../model/text/show';
import { absorb as propose } from '../../tasks/edit/changes/absorb';
import { readUncommitted } from '../../tasks/edit/changes/uncommitted';
import type { CommonOptions } from './common';
import type { Report } from './report';
import { runPlan } from './run-plan';

export async function absorb(session: Session, upstream: string | undefined, options: CommonOptions): Promise<Report> {
  const { repository } = session;
  await requireNoOperation(repository);
  if (!repository.location.workTree)
    throw new Refusal('bare', 'A bare repository has no uncommitted changes.', 'Run this in a checkout.');
  const { refs } = await session.snapshot();
  const tip = requireTip(refs, refs.current);
  const start = upstream === undefined ? null : await resolveCommit(repository, upstream);
  const untouched = await (start
    ? createPlan(repository, refs.current, tip, start)
    : defaultPlan(repository, refs, refs.current));
  const work = await readUncommitted(repository, tip);
  if (!work) return { status: 'unchanged', lines: ['There are no uncommitted changes to absorb.'] };

  const { proposals, plan } = await propose(session, untouched, work);
  const hunks = proposals.map(({ path, hunk, target, reason }) => ({
    path,
    line: hunk?.line ?? null,
    commit: target?.id ?? null,
    reason,
  }));
  const lines = proposals.map(({ path, hunk, target, reason }) => {
    const where = hunk ? `${path}:${hunk.line}` : path;
    return target
      ? `${where} goes into ${shortId(target.id)} ${target.subject}`
      : `${where} stays uncommitted: ${reason}`;
  });
  const report = await runPlan(session, plan, options);
  return { ...report, extra: { ...report.extra, hunks }, lines: [...lines, ...(report.lines ?? [])] };
}
