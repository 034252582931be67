import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { systemCode } from '../model/refusals/refusal';
import { windowsProgram } from './windows-program';

export interface ShellOptions {
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** Aborting ends the command and all that it started. */
  signal: AbortSignal;
  onOutput(chunk: Buffer, stream: 'stdout' | 'stderr'): void;
  input?: Buffer;
}

const isWindows = process.platform === 'win32';
const lastOutputWait = 1000;
const running = new Set<number>();

// Commands have a process group of their own, so they would outlive Respin.
process.on('exit', () => running.forEach((pid) => endTree(pid)));

/**
 * Runs a user's command in the system's shell, or in one that is given with its arguments. Gives its exit code, or the
 * name of the signal that ended it.
 */
export function runInShell(
  command: string | [shell: string, ...args: string[]],
  { cwd, env, signal, onOutput, input }: ShellOptions,
): Promise<number | string> {
  signal.throwIfAborted();
  const [program, ...args] = typeof command === 'string' ? [command] : command;
  const child = spawn(program, args, {
    cwd,
    env,
    shell: typeof command === 'string',
    detached: !isWindows,
    windowsHide: true,
    stdio: 'pipe',
  });
  const { pid, stdout, stderr } = child;
  const end = (): void => void (pid && endTree(pid));
  if (pid) running.add(pid);
  signal.addEventListener('abort', end);
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (chunk: Buffer) => onOutput(chunk, name));
  // A command need not read its input.
  child.stdin.on('error', () => undefined).end(input);

  let grace: NodeJS.Timeout | undefined;
  child.on('exit', () => {
    signal.removeEventListener('abort', end);
    if (pid) running.delete(pid);
    // What the command left running would write into the next commit's checkout.
    if (pid && !isWindows) kill(-pid);
    grace = setTimeout(() => [stdout, stderr].forEach((stream) => stream.destroy()), lastOutputWait);
  });
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code, endedBy) => {
      clearTimeout(grace);
      resolve(code ?? endedBy ?? 'a signal');
    });
  });
}

/** Ends a process and all that it started. Windows has no gentle way. */
export function endTree(pid: number, signal: NodeJS.Signals = 'SIGKILL'): void {
  if (isWindows) {
    if (!taskkill(pid, '/t', '/f')) kill(pid);
    return;
  }
  // Tools such as ninja put their children in groups of their own, so the group alone is not the whole tree.
  const descendants = descendantsOf(pid);
  for (const target of [-pid, ...descendants]) kill(target, signal);
}

/** Lets a program with windows close them and clean up. On Windows a signal would end it on the spot. */
export function askToClose(child: ChildProcess): void {
  if (!isWindows || !child.pid || child.exitCode !== null || !taskkill(child.pid)) child.kill();
}

/**
 * False where it fails, or a company forbids it. Waiting for it keeps Node's handle on the child open, without which
 * Windows could give that id to another program first.
 */
function taskkill(pid: number, ...flags: string[]): boolean {
  return spawnSync(windowsProgram('taskkill'), ['/pid', String(pid), ...flags], { windowsHide: true }).status === 0;
}

function descendantsOf(root: number): number[] {
  const { stdout } = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { encoding: 'utf8' });
  const processes = (stdout ?? '').split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  const tree = new Set([root]);
  for (const known of tree) for (const [pid, parent] of processes) if (pid && parent === known) tree.add(pid);
  return [...tree];
}

function kill(target: number, signal: NodeJS.Signals = 'SIGKILL'): void {
  try {
    process.kill(target, signal);
  } catch (error) {
    // It has ended by itself. For a group of ended processes, macOS says EPERM.
    if (systemCode(error) !== 'ESRCH' && systemCode(error) !== 'EPERM') throw error;
  }
}
