import type { CallContext } from '../../model/host/call';
import { Refusal } from '../../model/refusals/refusal';
import { endTree } from '../../system/process-tree';
import { fromRaw } from '../../system/text/raw';
import { finished, type Git, type GitResult } from '../run/git';
import { Config } from './config';
import { removeFetchLocks } from './fetch-locks';

/** Long enough to sign in through a credential helper's window. */
const mostSilentMinutes = 5;

/** An address can hold a password or a token, which must reach neither the screen nor a draft. */
export const withoutSecrets = (text: string): string => text.replace(/(\w:\/\/)[^/\s]*@/g, '$1');

/** Runs a Git command that talks to a server, with progress. It fails rather than wait on a prompt that nobody sees. */
export async function overNetwork(
  git: Git,
  args: string[],
  doing: string,
  call: CallContext,
  input = '',
): Promise<GitResult> {
  call.progress?.({ doing });
  // Git LFS reports an upload only to a terminal, unless it is told to.
  const env = { ...(await promptless(git)), GIT_LFS_FORCE_PROGRESS: '1' };
  call.signal?.throwIfAborted();
  const started = Date.now();
  const child = git.with({ env }).spawn(args);
  child.stdin.end(fromRaw(input));
  const stdout: Buffer[] = [];
  child.stdout.on('data', (chunk: Buffer) => stdout.push(chunk));
  let timer: NodeJS.Timeout | undefined;
  let cancel = (): void => undefined;
  const stopped = new Promise<never>((_, reject) => {
    const stop = (why: unknown): void => {
      // Git's helpers hold the connection, and on Windows git.exe only launches the real one, which would push on.
      if (child.pid && child.exitCode === null) endTree(child.pid, 'SIGTERM');
      reject(why);
    };
    cancel = () => stop(call.signal?.reason);
    const silence = (): void => stop(unreachable(`It said nothing for ${mostSilentMinutes} minutes.`));
    // A push can be silent for as long as its hooks take, and to end it would leave its outcome open.
    if (args[0] !== 'push') timer = setTimeout(silence, mostSilentMinutes * 60_000);
  });
  call.signal?.addEventListener('abort', cancel);
  const report = (chunk: Buffer): void => {
    timer?.refresh();
    const [, phase, done, total] =
      [...chunk.toString().matchAll(/([A-Z][A-Za-z ]+): +\d+% \((\d+)\/(\d+)\)/g)].at(-1) ?? [];
    if (phase) call.progress?.({ doing: phase, done: Number(done), total: Number(total) });
  };
  child.stderr.on('data', report);
  child.stdout.on('data', report);
  try {
    return { ...(await Promise.race([finished(child, args, 'any'), stopped])), stdout: Buffer.concat(stdout) };
  } catch (error) {
    // Elsewhere Git is given the chance to do that itself.
    if (process.platform === 'win32') await removeFetchLocks(git, started);
    throw error;
  } finally {
    clearTimeout(timer);
    call.signal?.removeEventListener('abort', cancel);
    // After a cancel, Git's helpers may still hold the other ends.
    child.stdout.destroy();
    child.stderr.destroy();
  }
}

/** Git's own prompt is off everywhere. SSH asks on the terminal behind the window, unless it is told otherwise. */
async function promptless(git: Git): Promise<NodeJS.ProcessEnv> {
  const { SSH_ASKPASS, GIT_SSH, GIT_SSH_COMMAND } = process.env;
  const isCustom = SSH_ASKPASS || GIT_SSH || GIT_SSH_COMMAND || (await Config.read(git)).get('core.sshcommand');
  return {
    SSH_ASKPASS_REQUIRE: 'force',
    SSH_ASKPASS: SSH_ASKPASS || 'false',
    ...(isCustom ? {} : { GIT_SSH_COMMAND: 'ssh -o BatchMode=yes' }),
  };
}

/** What Git printed, less its progress. */
export function gist(stderr: string): string {
  const lines = stderr
    .split(/[\r\n]+/)
    .filter((line) => !/\d+% \(|, done\.|^(remote: )?(Total|Delta) |^Cloning|askpass|^hint:/.test(line));
  return withoutSecrets(lines.join('\n').replace(/^(fatal|error): /gm, '')).trim();
}

export function unreachable(stderr: string): Refusal {
  if (/terminal prompts disabled|Authentication failed|Permission denied \(|Host key verification/.test(stderr)) {
    return new Refusal(
      'sign-in-needed',
      `The server needs you to sign in. ${gist(stderr)}`,
      'Set up a Git credential helper, or load your key into ssh-agent and connect once from a terminal. Nothing was changed.',
    );
  }
  return new Refusal(
    'unreachable',
    `The other repository cannot be reached. ${gist(stderr)}`,
    'Check its address and your connection, then try again. Nothing was changed.',
  );
}
