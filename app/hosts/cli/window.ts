import { InvalidArgumentError, type Command } from 'commander';
import type { Launch } from '../../model/host/launch';
import { Refusal } from '../../model/refusals/refusal';
import { addCommand, givenPath, type CommonOptions } from './common';
import { finish, refusedBy } from './report';

/** A path that was named must be a repository. Without one, the window opens on the welcome screen. */
async function launchFor(path: string | undefined, options: CommonOptions): Promise<Launch> {
  await (await import('../../git/run/locate')).locateGit();
  if (path === undefined && options.C === undefined) return {};
  const repository = await (
    await import('../../git/repository/repository')
  ).Repository.open(givenPath(options, path), true);
  await repository.close();
  return { path: repository.path };
}

/** Runs a command that lasts as long as its window, and ends with the code that it gives. */
export async function untilClosed(options: CommonOptions, run: () => Promise<number>): Promise<void> {
  try {
    process.exitCode = await run();
  } catch (error) {
    finish(refusedBy(error), options.json);
  }
}

/** A window can write, which a dry run must not. */
export function noDryRun(command: string): Refusal {
  return new Refusal(
    'usage',
    `"${command}" has no dry run.`,
    'Leave out --dry-run: the window changes nothing until you say so.',
  );
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError('A port is a number up to 65535.');
}

export function addWindowCommands(program: Command): void {
  program.argument('[path]', 'open the window on this repository').action((path: string | undefined) =>
    untilClosed({}, async () => {
      const launch = await launchFor(path, {}).catch((error: unknown) => {
        if (!(error instanceof Refusal) || error.code !== 'no-folder') throw error;
        throw new Refusal(
          error.code,
          `"${path}" is neither a command nor a folder.`,
          '"respin --help" lists the commands.',
        );
      });
      return (await import('../launch/open-window')).openWindow(launch);
    }),
  );

  addCommand(program, 'serve [path]', 'serve the window to a browser on this computer, and print its URL')
    .option('--port <number>', 'the port; by default a free one', parsePort)
    .action((path: string | undefined, options: CommonOptions & { port?: number }) =>
      untilClosed(options, async () => {
        if (options.dryRun) throw noDryRun('serve');
        const launch = await launchFor(path, options);
        const { url, finished } = await (await import('../server/serve')).serve(launch, { port: options.port ?? 0 });
        console.log(url);
        return finished;
      }),
    );
}
