import { accessSync, constants } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../../model/refusals/refusal';
import type { Git, GitResult } from '../run/git';
import type { Config } from './config';
import type { Repository } from './repository';

/**
 * Runs the hooks for an event as Git would: those that settings name, then the hooks folder's. Gives the result of the
 * first that failed, else of any. Null where there is none.
 */
export async function runHook(
  repository: Repository,
  config: Config,
  event: string,
  args: string[],
  input = '',
): Promise<GitResult | null> {
  const { git } = repository;
  const results: GitResult[] = [];
  // Not `git hook run`, which has no standard input before 2.40 and reads no such settings before 2.54.
  for (const command of namedHooks(config, event)) results.push(await runAsAlias(git, command, args, input));
  const program = await hookFile(repository, config, event);
  if (program) results.push(await runUserProgram(git, program, args, input));
  return results.find(({ code }) => code) ?? results[0] ?? null;
}

/** The commands of the `[hook "NAME"]` sections that name an event, in Git's order. */
function namedHooks(config: Config, event: string): string[] {
  if (!config.flag(`hook.${event}.enabled`, true)) return [];
  const names = new Set<string>();
  for (const { key, value } of config.settings) {
    const name = /^hook\.(.+)\.event$/s.exec(key)?.[1];
    if (name === undefined || (value && value !== event)) continue;
    // An empty value takes the hook off every event, and a repeated one moves it to the end.
    names.delete(name);
    if (value) names.add(name);
  }
  return [...names]
    .filter((name) => config.flag(`hook.${name}.enabled`, true))
    .map((name) => {
      const command = config.get(`hook.${name}.command`);
      if (command !== undefined) return command;
      const cure = `Set hook.${name}.command in your Git settings, or remove hook.${name}.event.`;
      throw new Refusal('hook-refused', `The ${event} hook "${name}" has no command.`, cure);
    });
}

async function hookFile({ git, location }: Repository, config: Config, event: string): Promise<string | undefined> {
  const hook =
    config.get('core.hookspath') === undefined
      ? join(location.commonDir, 'hooks', event)
      : await git.text(['rev-parse', '--path-format=absolute', '--git-path', `hooks/${event}`]);
  return [hook, ...(process.platform === 'win32' ? [`${hook}.exe`] : [])].find(isRunnable);
}

function isRunnable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Runs a program that the user set up for Git. */
export function runUserProgram(git: Git, program: string, args: string[], input: string | Buffer): Promise<GitResult> {
  // Scripts find their own folder by the slashes in their name.
  const env = { RESPIN_PROGRAM: process.platform === 'win32' ? program.replaceAll('\\', '/') : program };
  return runAsAlias(git.with({ env }), '"$RESPIN_PROGRAM"', args, input);
}

/** As an alias a command runs in Git's `sh` and finds what Git would find, on Windows Git's own tools too. */
function runAsAlias(git: Git, command: string, args: string[], input: string | Buffer): Promise<GitResult> {
  return git.run(['respin-run', ...args], { config: { 'alias.respin-run': `!${command}` }, input, expect: 'any' });
}
