import type { Session } from '../../engine/session';
import type { Plan } from '../../model/plan/schema';
import { count, listOf, show } from '../../model/text/show';
import { planExtraction } from '../../tasks/cleanup/extract';
import { previewCopy, requireFreeFolder, warningsOfCopy, writeCopy } from '../../tasks/cleanup/write-copy';
import { pathOf, prefixOf } from './cleanup-rules';
import { type CommonOptions, givenPath } from './common';
import { refusedBy, type Report } from './report';
import { requireConsent, savePlanFor } from './run-plan';

export async function extract(
  session: Session,
  given: string,
  target: string,
  options: CommonOptions,
): Promise<Report> {
  const folder = pathOf(given, await prefixOf(session.repository, options));
  const { plan, earlier } = await planExtraction(session, folder, [], {});
  const report = await runCopy(session, plan, target, options);
  const followed = earlier.length ? [`Followed back to ${listOf(earlier.map(show), 10)}.`] : [];
  return { ...report, lines: [...followed, ...(report.lines ?? [])], extra: { ...report.extra, earlier } };
}

/** Writes a plan's result as a new repository. */
export async function runCopy(session: Session, plan: Plan, target: string, options: CommonOptions): Promise<Report> {
  const folder = requireFreeFolder(session.repository, givenPath(options, target));
  if (options.savePlan) await savePlanFor(session, plan, options.savePlan, options);
  const { outcome, ends, commits } = await previewCopy(session, plan, {});
  const warnings = warningsOfCopy(outcome);
  const what = `${count(commits, 'commit')} to ${folder}`;
  if (options.dryRun)
    return { status: 'ready', refs: ends, warnings, lines: [`Ready to write ${what}.`], extra: { folder } };
  try {
    if (!options.yes) await requireConsent(warnings.filter(({ harm }) => harm));
    const written = await writeCopy(session, plan, folder, {});
    const lines = [`Wrote ${what}. This repository is as it was.`];
    return { status: 'applied', refs: ends, warnings: written.warnings, lines, extra: { folder } };
  } catch (error) {
    return { ...refusedBy(error), warnings };
  }
}
