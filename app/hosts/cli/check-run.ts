import { createPlan, defaultPlan, requireTip } from '../../engine/plans/create';
import { savePlan } from '../../engine/plans/saved';
import type { Session } from '../../engine/session';
import { requireNoOperation } from '../../git/repository/operation';
import { resolveCommit } from '../../git/repository/refs';
import { buildSettingsSchema } from '../../model/build/schema';
import { Refusal } from '../../model/refusals/refusal';
import { checks } from '../../model/review/catalogue';
import { count, shortId, shortRef } from '../../model/text/show';
import { buildSeries } from '../../tasks/build/series';
import { runChecks, type CheckResult } from '../../tasks/review/checks/run';
import { findUpstream, readSeries, type Series } from '../../tasks/review/series';
import { readReviewSettings } from '../../tasks/review/settings';
import { building, buildReport } from './building';
import type { CheckOptions } from './check-options';
import { givenPath } from './common';
import type { Report } from './report';

/** Checks the checked-out branch against its upstream, and with `-x` builds each commit. Changes nothing. */
export async function check(session: Session, named: string | undefined, options: CheckOptions): Promise<Report> {
  const { repository } = session;
  if (!options.exec && (options.bisect || options.output)) {
    throw new Refusal('usage', '--bisect and --output need a command to run.', 'Add one, for example: -x make');
  }
  if (!buildSettingsSchema.shape.output.safeParse(options.output ?? '').success) {
    throw new Refusal('usage', `${options.output} is not inside the project.`, 'Give a path such as dist/panel.hex.');
  }
  await requireNoOperation(repository);
  const { refs } = await session.snapshot();
  const stored = readReviewSettings(repository.location);
  const settings = { ...stored, profile: options.profile ?? stored.profile };
  const tip = requireTip(refs, refs.current);
  const upstream = named
    ? { name: named, commit: await resolveCommit(repository, named) }
    : findUpstream(refs, refs.current, settings.upstream);
  const plan = await (upstream
    ? createPlan(repository, refs.current, tip, upstream.commit)
    : defaultPlan(repository, refs, refs.current));
  if (options.savePlan) await savePlan(repository.store, plan, givenPath(options, options.savePlan));
  const series = await readSeries(session, plan, upstream, {});

  // Building first lets it settle the `retest` check.
  const { builds, failures } = await build(session, series, options);
  const results = await runChecks(session, series, settings, {});
  const findings = results.flatMap(({ level, findings }) =>
    findings.map((finding) => ({
      code: finding.code,
      message: sentence(finding),
      commit: finding.commit,
      required: level === 'required',
    })),
  );
  const warnings = [...findings, ...failures.map((failure) => ({ ...failure, required: true }))];
  const required = warnings.filter((warning) => warning.required).length;
  const advice = warnings.length - required;
  const what = `${count(series.commits.length, 'commit')}${upstream ? ` for ${shortRef(upstream.name)}` : ''}`;
  const verdict = required ? `Not ready: ${count(required, 'finding')} to fix (*) in ${what}` : `Ready: ${what}`;
  return {
    status: required ? 'failed' : 'ready',
    // For a person they are the output itself, not a remark beside it.
    warnings: options.json ? warnings : [],
    extra: { profile: settings.profile, upstream: upstream?.name ?? null, commits: series.commits.length, builds },
    lines: [
      ...results.flatMap(describe),
      ...builds.map(({ commit, subject, status, size }) => {
        const made = options.output && size !== null ? `, ${count(size, 'byte')}` : '';
        return `${status === 'passed' ? ' ' : '*'} build ${status}${made}: ${shortId(commit)} ${subject}`;
      }),
      `${verdict}${advice ? `; ${count(advice, 'piece of advice', 'pieces of advice')}` : ''}.`,
    ],
  };
}

async function build(session: Session, series: Series, options: CheckOptions): ReturnType<typeof buildReport> {
  const { exec: commands, bisect: fast = false, output = '' } = options;
  if (!commands) return { builds: [], failures: [] };
  const oldestFirst = series.commits.map(({ oid }) => oid);
  const wanted = { commits: [...oldestFirst].reverse(), commands, fast, compareWith: null };
  await building(session, options, (run) => buildSeries(session.repository, wanted, { ...run, output }));
  const report = await buildReport(
    session,
    oldestFirst.map((commit) => ({ commit, commands })),
  );
  return fast ? { ...report, failures: report.failures.slice(0, 1) } : report;
}

function sentence({ commit, subject, message }: CheckResult['findings'][number]): string {
  return commit ? `${shortId(commit)} ${subject}: ${message}` : message;
}

function describe({ code, level, findings }: CheckResult): string[] {
  if (!findings.length) return [];
  const lines = findings.map((finding) => `    ${sentence(finding)}`);
  return [`${level === 'required' ? '*' : ' '} ${code}: ${checks[code].reason}`, ...lines, ''];
}
