import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolveGitBinary, resolveGitExecPath, setupEnvironment } from 'dugite';
import { problemOf, Refusal } from '../../model/refusals/refusal';
import { bundledGitFolder } from '../../system/downloads';
import { onPath } from '../../system/on-path';
import { installedGit, withToolsOf } from './installed';

export interface GitProgram {
  path: string;
  version: string;
  bundled: boolean;
  /** What this Git needs in its environment. */
  env: NodeJS.ProcessEnv;
}

export type GitChoice = 'bundled' | 'installed';

const oldest = '2.39';
const cure = `Install Git ${oldest} or later, or set RESPIN_GIT to the path of one.`;
const located = new Map<string, Promise<GitProgram>>();

/** The Git to use: `RESPIN_GIT`, else the bundled one unless the user prefers theirs, else the installed one. */
export function locateGit(): Promise<GitProgram> {
  const named = process.env.RESPIN_GIT ?? '';
  const program = located.get(named) ?? locate(named);
  located.set(named, program);
  // The user may install Git and try again without restarting.
  program.catch(() => located.delete(named));
  return program;
}

function isAtLeast(version: string, wanted: string): boolean {
  const have = version.split('.').map(Number);
  const gaps = wanted.split('.').map((part, n) => (have[n] ?? 0) - Number(part));
  return (gaps.find(Boolean) ?? 0) >= 0;
}

async function locate(named: string): Promise<GitProgram> {
  if (named) return check(/[\\/]/.test(named) ? named : (onPath(named) ?? named), false, {});
  const installed = installedGit();
  const folder = bundledGitFolder();
  if (existsSync(resolveGitBinary(folder))) {
    const { readSettingsOrDefaults } = await import('../../system/settings');
    const wantsInstalled = installed && readSettingsOrDefaults().settings.git === 'installed';
    // One that has become unusable must not lock the user out of the setting.
    const preferred = wantsInstalled && (await check(installed, false, {}).catch(() => null));
    if (preferred) return preferred;
    try {
      return await bundled(folder, installed);
    } catch (error) {
      // The bundled Git needs system libraries that some Linux distributions lack.
      if (!installed) throw error;
    }
  }
  if (!installed) throw new Refusal('no-git', 'Respin needs Git, and found none on this computer.', cure);
  return check(installed, false, {});
}

/** The two that the user can choose between, or why one cannot be used. */
export async function gitChoices(): Promise<Record<GitChoice, { version: string; path: string } | { fault: string }>> {
  const [folder, installed] = [bundledGitFolder(), installedGit()];
  const describe = (program: Promise<GitProgram>): Promise<{ version: string; path: string } | { fault: string }> =>
    program.then(
      ({ version, path }) => ({ version, path }),
      (error: unknown) => ({ fault: problemOf(error).message }),
    );
  return {
    bundled: existsSync(resolveGitBinary(folder))
      ? await describe(bundled(folder, installed))
      : { fault: 'It has not been downloaded. "respin setup" does that.' },
    installed: installed ? await describe(check(installed, false, {})) : { fault: 'None was found on this computer.' },
  };
}

async function bundled(folder: string, installed: string | undefined): Promise<GitProgram> {
  // Respin must see the system settings of the user's own Git: core.autocrlf often lives there.
  const ask = async (...args: string[]): Promise<string | undefined> =>
    installed && output(installed, args, { GIT_EXEC_PATH: undefined });
  const [listed, tools] = await Promise.all([
    ask('config', '--system', '--show-origin', '--list', '-z'),
    ask('--exec-path'),
  ]);
  const PATH = tools ? withToolsOf(tools.trim(), process.env.PATH ?? '') : process.env.PATH;
  const system = process.env.GIT_CONFIG_SYSTEM ?? /^file:([^\0]+)/.exec(listed ?? '')?.[1];
  const { env, gitLocation } = setupEnvironment(
    { LOCAL_GIT_DIRECTORY: folder, ...(system ? { GIT_CONFIG_SYSTEM: system } : {}) },
    // A Git that starts Respin as its editor names its own helpers, and dugite would take those.
    { PATH, GIT_EXEC_PATH: resolveGitExecPath(folder, '') },
  );
  return check(gitLocation, true, env);
}

async function check(path: string, isBundled: boolean, env: NodeJS.ProcessEnv): Promise<GitProgram> {
  const version = /^git version (\d+\.\d+(\.\d+)?)/.exec((await output(path, ['--version'], env)) ?? '')?.[1];
  if (!version) throw new Refusal('no-git', `Respin needs Git, and could not run ${path}.`, cure);
  if (!isAtLeast(version, oldest)) throw new Refusal('old-git', `Git ${version} at ${path} is too old.`, cure);
  return { path, version, bundled: isBundled, env };
}

function output(path: string, args: string[], env: NodeJS.ProcessEnv): Promise<string | undefined> {
  return new Promise((resolve) => {
    execFile(path, args, { env: { ...process.env, ...env }, windowsHide: true }, (error, stdout) =>
      resolve(error ? undefined : stdout),
    );
  });
}
