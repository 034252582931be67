import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Command } from 'commander';
import type { Session } from '../../engine/session';
import { discover } from '../../git/repository/discover';
import { onHeldFile } from '../../system/patience';
import { finish, refusedBy, type Report, tell } from './report';

export interface CommonOptions {
  C?: string;
  dryRun?: boolean;
  savePlan?: string;
  keepOld?: boolean;
  json?: boolean;
  yes?: boolean;
}

/** Adds a command that takes the common flags. */
export function addCommand(program: Command, usage: string, summary: string): Command {
  return program
    .command(usage)
    .description(summary)
    .optionsGroup('Common options:')
    .option('-C <dir>', 'work in this folder; other paths are then relative to it')
    .option('--dry-run', 'say what would happen, and write nothing')
    .option('--save-plan <file>', 'save the plan, to run it with "respin apply"')
    .option('--keep-old', 'name the old history was/BRANCH')
    .option('--json', 'print the result as one JSON object')
    .option('--yes', 'go on past a warning of real harm, such as published commits')
    .optionsGroup('Options:');
}

/** A path from the command line. As in Git, it is relative to `-C`. */
export function givenPath(options: CommonOptions, path = '.'): string {
  return resolve(options.C ?? '.', path);
}

/** Runs a command and prints how it ended. */
export async function reporting(options: CommonOptions, run: () => Promise<Report>): Promise<void> {
  // Work that was started ahead of need can fail with nobody waiting. Node would exit with 1, which means conflicts.
  process.on('unhandledRejection', (error) => void refusedBy(error));
  onHeldFile((file) => file && tell(`Waiting for another program to let go of ${file}`));
  finish(await run().catch(refusedBy), options.json);
}

/** Runs a command in its repository. Naming a repository on the command line is trusting it. */
export function inRepository(options: CommonOptions, run: (session: Session) => Promise<Report>): Promise<void> {
  return reporting(options, () => inSession(options, run));
}

export async function inSession(options: CommonOptions, run: (session: Session) => Promise<Report>): Promise<Report> {
  // Loaded late, like every command's work, so that --help and small commands start fast. Git looks around meanwhile.
  const [found, { Session }, { stopInGoodOrder }] = await Promise.all([
    discover(givenPath(options)),
    setImmediate().then(() => import('../../engine/session')),
    setImmediate().then(() => import('./interrupt')),
  ]);
  const session = await Session.open(found, true);
  const signals = stopInGoodOrder(session);
  try {
    if (!options.dryRun) await session.recover();
    if (session.recovery) tell(session.recovery);
    signals.stopIfAsked();
    return await run(session);
  } finally {
    await session.close().finally(signals.forget);
  }
}
