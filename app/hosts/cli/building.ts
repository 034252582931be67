import type { Session } from '../../engine/session';
import { commitInfo } from '../../git/history/commit-info';
import { hasFailed, isFinished, type Job } from '../../model/build/types';
import type { Oid } from '../../model/git/oid';
import { stopSignals } from '../../model/host/ending';
import { Refusal } from '../../model/refusals/refusal';
import { shortId } from '../../model/text/show';
import { Builder, type RunOptions } from '../../tasks/build/builder';
import { readReviewSettings } from '../../tasks/review/settings';
import type { BuildOptions } from './build-options';
import type { CommonOptions } from './common';
import { tell, type Report } from './report';

const logLinesShown = 40;

/** Runs builds with the repository's settings and these flags, printing each result. Ctrl+C ends them all. */
export async function building<T>(
  { repository }: Session,
  flags: CommonOptions & BuildOptions,
  run: (options: RunOptions) => Promise<T>,
): Promise<T> {
  const { build } = readReviewSettings(repository.location);
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  for (const signal of stopSignals) process.on(signal, stop);
  try {
    return await run({
      output: '',
      parallel: flags.jobs ?? build.parallel,
      timeoutSeconds: flags.timeout ?? build.timeoutSeconds,
      again: flags.rebuild,
      dryRun: flags.dryRun,
      signal: controller.signal,
      onResult: ({ commit }, { status, milliseconds }, wasKnown) =>
        tell(
          `${shortId(commit)} ${status} ${wasKnown ? 'before, with the same files' : `(${(milliseconds / 1000).toFixed(1)} s)`}`,
        ),
    });
  } catch (error) {
    if (!controller.signal.aborted) throw error;
    throw new Refusal('cancelled', 'The builds were stopped. Nothing was changed.', 'Run the command again to go on.');
  } finally {
    for (const signal of stopSignals) process.off(signal, stop);
  }
}

/**
 * What became of the jobs, as JSON and as a warning per failure. Prints the log of the first failure.
 * `known` gives the id by which the user knows a previewed commit.
 */
export async function buildReport(
  { repository }: Session,
  jobs: readonly Job[],
  known: (commit: Oid) => Oid = (commit) => commit,
): Promise<{ builds: BuildLine[]; failures: NonNullable<Report['warnings']> }> {
  const builder = Builder.of(repository);
  const builds: BuildLine[] = [];
  const failures: NonNullable<Report['warnings']> = [];
  for (const job of jobs) {
    const state = await builder.state(job);
    if (!isFinished(state)) continue;
    const { status, milliseconds, output } = state;
    const [commit, { subject }] = [known(job.commit), await commitInfo(repository.store, job.commit)];
    builds.push({ commit, subject, status, milliseconds, size: output?.size ?? null });
    if (!hasFailed(state)) continue;
    if (!failures.length) tell((await builder.log(job)).trimEnd().split('\n').slice(-logLinesShown).join('\n'));
    const what = `"${job.commands.join('", then "')}" ${status === 'failed' ? 'failed' : 'timed out'}`;
    failures.push({ code: 'build-failed', commit, message: `${shortId(commit)} ${subject}: ${what}.` });
  }
  return { builds, failures };
}

interface BuildLine {
  commit: Oid;
  subject: string;
  status: string;
  milliseconds: number;
  size: number | null;
}
