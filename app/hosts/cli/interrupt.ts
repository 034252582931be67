import { isChanging } from '../../engine/journal/lock';
import type { Session } from '../../engine/session';
import { endEveryGit } from '../../git/run/cancel';
import { stopSignals } from '../../model/host/ending';
import { tell } from './report';

/** Has Ctrl+C end a command with nothing left behind: at once, or after a change that has begun. Gives the way to undo that. */
export function stopInGoodOrder({ repository }: Session): () => void {
  const forget = (): void => stopSignals.forEach((signal) => process.off(signal, stop));
  function stop(signal: NodeJS.Signals): void {
    // Builds stop themselves, and say so.
    if (process.listenerCount(signal) > 1) return;
    forget();
    if (isChanging()) return tell('Finishing the change first. If you stop Respin again, its next start does that.');
    endEveryGit();
    repository.scratch.remove();
    // A shell stops its script only for a command that the signal ended.
    if (process.platform !== 'win32') process.kill(process.pid, signal);
    process.exit(130);
  }
  for (const signal of stopSignals) process.on(signal, stop);
  return forget;
}
