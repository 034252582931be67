import { Command, CommanderError } from 'commander';
import { description, version } from '../../../package.json';
import { locateGit } from '../../git/run/locate';
import { addCleanup } from './cleanup';
import { addCombine } from './combine';
import { addCommand, type CommonOptions, givenPath, inRepository, reporting } from './common';
import { addRebase } from './rebase';
import { withLongForms } from './rebase-flags';
import { finish, refusedBy } from './report';
import { addReview } from './review';
import { addShare } from './share';
import { addTools } from './tools';
import { addWindowCommands } from './window';

// The packaged app runs this file as plain Node. Hooks and builds must not inherit that: it breaks any Electron program.
delete process.env.ELECTRON_RUN_AS_NODE;

const program = new Command('respin')
  .description(description)
  .usage('[PATH] | COMMAND [options]')
  .version(version, '--version')
  .helpCommand(true)
  .enablePositionalOptions()
  .exitOverride()
  .configureOutput({ outputError: () => undefined });

program.hook('preAction', async (_, command) => {
  if (command.name() === 'setup' || command.opts<CommonOptions>().dryRun) return;
  // Nearly every command reads the journal. That code loads while Git is asked for its version.
  const [located] = await Promise.allSettled([locateGit(), import('../../engine/journal/journal')]);
  if (located.status === 'rejected') await (await import('../launch/first-use')).fetchGit();
});

addWindowCommands(program);

addCommand(program, 'demo <dir>', 'write the sample project').action((dir: string, options: CommonOptions) =>
  reporting(options, async () => {
    const path = givenPath(options, dir);
    if (options.dryRun)
      return { status: 'ready', extra: { path }, lines: [`Would write the sample project to ${path}`] };
    await (await import('../../tasks/sample/write-sample')).writeSample(path);
    return { status: 'applied', extra: { path }, lines: [`Wrote the sample project to ${path}`] };
  }),
);

addRebase(program);
addCleanup(program);

addCommand(
  program,
  'absorb [upstream]',
  'put each uncommitted change into the commit that last changed those lines',
).action((upstream: string | undefined, options: CommonOptions) =>
  inRepository(options, async (session) => (await import('./absorb')).absorb(session, upstream, options)),
);

addCombine(program);
addShare(program);
addReview(program);

addCommand(program, 'apply <plan>', 'run a saved plan').action((file: string, options: CommonOptions) =>
  inRepository(options, async (session) => {
    const [{ loadPlan }, { runPlan }] = await Promise.all([import('../../engine/plans/saved'), import('./run-plan')]);
    const [plan] = await Promise.all([
      loadPlan(session.repository.store, givenPath(options, file)),
      session.snapshot(),
    ]);
    return runPlan(session, plan, options);
  }),
);

for (const [direction, summary] of [
  ['undo', 'take back the last operation'],
  ['redo', 'repeat the operation that was undone last'],
] as const) {
  addCommand(program, direction, summary).action((options: CommonOptions) =>
    inRepository(options, async (session) => (await import('./journal')).undoOrRedo(session, direction, options)),
  );
}

addCommand(program, 'log', "list Respin's operations in this repository").action((options: CommonOptions) =>
  reporting(options, async () => (await import('./log')).showLog(options)),
);

addTools(program);

addCommand(program, 'setup', 'download Electron and Git now, or try again').action((options: CommonOptions) =>
  reporting(options, async () => {
    if (options.dryRun) return { status: 'ready', lines: ['Would download Electron and Git, if they are missing.'] };
    return (await (await import('../launch/first-use')).setUp({ retry: true }))
      ? { status: 'applied', lines: ['Electron and Git are ready.'] }
      : { status: 'failed', lines: ['Not all could be downloaded. RESPIN_DOWNLOADS can name a mirror.'] };
  }),
);

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', () => undefined);

// Nothing is left to do or to print by then, and this spares taking the heap apart.
process.once('beforeExit', () => process.exit());

// Left to itself, commander would look for the arguments where a packaged Electron has them.
program.parseAsync(withLongForms(process.argv), { from: 'node' }).catch((error: unknown) => {
  const json = process.argv.includes('--json');
  if (!(error instanceof CommanderError)) return finish(refusedBy(error), json);
  if (error.exitCode === 0) return;
  const message = error.message.replace(/^error: /, '');
  finish(
    { status: 'refused', error: { code: 'usage', message, cure: 'See "respin --help", or "respin COMMAND --help".' } },
    json,
  );
});
