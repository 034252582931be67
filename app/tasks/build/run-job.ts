import { createHash } from 'node:crypto';
import { existsSync, realpathSync, statSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { type GitProgram, locateGit } from '../../git/run/locate';
import type { BuildResult, BuildSettings, Job } from '../../model/build/types';
import { Refusal } from '../../model/refusals/refusal';
import { runInShell } from '../../system/process-tree';
import { removeFolder } from '../../system/remove';
import { type Checkouts, isStillAt } from './checkout';
import { cmdFinds } from './cmd-finds';
import type { BuildLog } from './log';

interface Place {
  checkouts: Checkouts;
  folder: string;
  log: BuildLog;
}

/** Checks a commit out, runs its commands and removes the checkout again. Throws if it is cancelled. */
export async function runJob(
  job: Job,
  { checkouts, folder, log }: Place,
  settings: Pick<BuildSettings, 'output' | 'timeoutSeconds'>,
  signal: AbortSignal,
): Promise<BuildResult> {
  // `rm` holds nothing else up, but fails at a read-only folder, such as a build's copy of an SDK.
  const remove = (): Promise<void> =>
    rm(folder, { recursive: true, force: true, maxRetries: 5 }).catch(() => removeFolder(folder));
  const outputFile = settings.output && join(folder, settings.output.replaceAll('\\', '/'));
  const result: BuildResult = { status: 'failed', milliseconds: 0, outputName: settings.output, output: null };
  try {
    await remove();
    try {
      for (const note of await checkouts.make(job.commit, folder, signal)) log.say(note);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      log.say(`This commit cannot be checked out here. ${error.message}`);
      return result;
    }
    // A committed copy must not pass for what this commit builds.
    if (outputFile && isFileInside(outputFile, folder)) await rm(outputFile);

    const started = Date.now();
    const status = await runCommands(job, { checkouts, folder, log }, settings.timeoutSeconds, signal);
    Object.assign(result, status === 'not-found' ? { notFound: true } : { status });
    result.milliseconds = Date.now() - started;
    if (!outputFile || result.status !== 'passed') return result;
    if (isFileInside(outputFile, folder)) {
      const bytes = await readFile(outputFile);
      result.output = { size: bytes.length, hash: createHash('sha256').update(bytes).digest('hex'), folder };
    } else log.say(`The command did not make ${settings.output}.`);
    return result;
  } finally {
    await remove();
  }
}

async function runCommands(
  { commit, commands, asGitDoes }: Job,
  { checkouts, folder, log }: Place,
  timeoutSeconds: number,
  cancelled: AbortSignal,
): Promise<BuildResult['status'] | 'not-found'> {
  const controller = new AbortController();
  const { signal } = controller;
  const stop = (): void => controller.abort();
  const timer = setTimeout(stop, timeoutSeconds * 1000);
  cancelled.throwIfAborted();
  cancelled.addEventListener('abort', stop);
  try {
    for (const command of commands) {
      log.say(`$ ${command}`);
      const git = asGitDoes ? await locateGit() : null;
      const code = await runInShell(git ? inGitsShell(git, command) : command, {
        cwd: folder,
        env: { ...checkouts.env, ...git?.env, PWD: folder },
        signal,
        onOutput: (chunk) => log.add(chunk),
      });
      cancelled.throwIfAborted();
      if (signal.aborted) {
        log.say(`Stopped at the time limit of ${timeoutSeconds} s.`);
        return 'timed-out';
      }
      if (code !== 0) {
        log.say(typeof code === 'number' ? `It ended with exit code ${code}.` : `It was ended by ${code}.`);
        // `cmd /c` ends with 1 for a missing program, as for any failure, and says why in the user's language.
        const isMissing = process.platform === 'win32' && !git ? !cmdFinds(command, folder) : code === 127;
        return isMissing ? 'not-found' : 'failed';
      }
      if (!isStillAt(folder, commit)) {
        log.say('The command made or changed a commit. That would be lost: commands can only check a commit.');
        return 'failed';
      }
    }
    return 'passed';
  } finally {
    clearTimeout(timer);
    cancelled.removeEventListener('abort', stop);
  }
}

/** Git knows where its `sh` is. Without the line's end it would start a single word itself. */
function inGitsShell({ path }: GitProgram, command: string): [string, ...string[]] {
  return [path, '-c', `alias.respin-exec=!${command}\n`, 'respin-exec'];
}

/** A committed link can lead anywhere, and nothing outside the checkout may be removed. */
function isFileInside(file: string, folder: string): boolean {
  if (!existsSync(file) || !statSync(file).isFile()) return false;
  return `${realpathSync(dirname(file))}${sep}`.startsWith(`${realpathSync(folder)}${sep}`);
}
