import * as z from 'zod';
import { suggestCommands } from '../../firmware/build-tools';
import { buildSettingsSchema } from '../../model/build/schema';
import { oidSchema } from '../../model/git/schema';
import { Refusal } from '../../model/refusals/refusal';
import { Builder } from '../../tasks/build/builder';
import { buildSeries } from '../../tasks/build/series';
import { readReviewSettings } from '../../tasks/review/settings';
import { route } from './route';

const jobSchema = z.object({ commit: oidSchema, commands: z.array(z.string()), asGitDoes: z.boolean().optional() });

// No route looks a command up by itself: the window passes those that the user is looking at.
export const buildRoutes = {
  'build.suggest': route(z.object({ commit: oidSchema }), ({ commit }, { session }) =>
    suggestCommands(session.repository, commit),
  ),

  /** Runs nothing. Ask again while a build is under way, to see results arrive. */
  'build.states': route(z.object({ jobs: z.array(jobSchema) }), ({ jobs }, { session }) =>
    Promise.all(jobs.map((job) => Builder.of(session.repository).state(job))),
  ),

  'build.log': route(jobSchema, (job, { session }) => Builder.of(session.repository).log(job)),

  /** Builds commits, given children first. Gives the oldest that was found to fail. */
  'build.series': route(
    buildSettingsSchema.extend({
      commits: z.array(oidSchema),
      compareWith: oidSchema.nullable(),
      fast: z.boolean(),
      again: z.boolean(),
    }),
    ({ command, commits, compareWith, fast, ...options }, { session, signal, progress }) => {
      if (!command.trim()) throw new Refusal('no-command', 'There is no command to run.', 'Type one, such as "make".');
      const series = { commits, commands: [command], fast, compareWith };
      return buildSeries(session.repository, series, { ...options, signal, progress });
    },
  ),

  /** Runs the commands of a plan's steps, until one fails. */
  'build.jobs': route(z.object({ jobs: z.array(jobSchema) }), async ({ jobs }, { session, signal, progress }) => {
    const { build } = readReviewSettings(session.repository.location);
    await Builder.of(session.repository).run(jobs, { ...build, output: '', stopAtFailure: true, signal, progress });
  }),
};
