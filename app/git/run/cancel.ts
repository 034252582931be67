// On Windows git.exe only launches the real Git, which Node's way to cancel would leave running, with its files open.
import type { ChildProcess } from 'node:child_process';
import { endTree } from '../../system/process-tree';

const isWindows = process.platform === 'win32';
/** Most commands end by themselves in this time, and ending one holds everything else up. */
const graceMs = 250;
const running = new Set<ChildProcess>();

/** Starts a Git that `signal` ends as a whole. `start` is given the signal to pass on to Node, if any. */
export function cancellable<Child extends ChildProcess>(
  signal: AbortSignal | undefined,
  start: (signal: AbortSignal | undefined) => Child,
): Child {
  const child = start(isWindows ? undefined : signal);
  running.add(child);
  child.once('close', () => running.delete(child));
  if (!isWindows || !signal) return child;
  const cancel = (): void => {
    setTimeout(() => end(child), graceMs);
    // At once, as Node does: the exit code of a Git that was ended could pass for an answer.
    child.emit('error', signal.reason);
  };
  if (signal.aborted) process.nextTick(cancel);
  else signal.addEventListener('abort', cancel, { once: true });
  child.once('exit', () => signal.removeEventListener('abort', cancel));
  return child;
}

export function endEveryGit(): void {
  running.forEach(end);
}

function end(child: ChildProcess): void {
  if (!isWindows) child.kill();
  else if (child.pid && child.exitCode === null && child.signalCode === null) endTree(child.pid);
}
