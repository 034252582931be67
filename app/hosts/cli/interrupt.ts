import { isChanging } from '../../engine/journal/lock';
import type { Session } from '../../engine/session';
import { endEveryGit } from '../../git/run/cancel';
import { stopSignals } from '../../model/host/ending';
import { tell } from './report';

interface Watch {
  /** Ends the command now if it was asked to during a change. */
  stopIfAsked(): void;
  forget(): void;
}

/** Has Ctrl+C end a command with nothing left behind: at once, or after a change that has begun. */
export function stopInGoodOrder({ repository }: Session): Watch {
  let putOff: NodeJS.Signals | undefined;
  const forget = (): void => stopSignals.forEach((signal) => process.off(signal, onSignal));
  function onSignal(signal: NodeJS.Signals): void {
    // Builds stop themselves, and say so.
    if (process.listenerCount(signal) > 1) return;
    forget();
    if (!isChanging()) return stop(signal);
    putOff = signal;
    tell('Finishing the change first. If you stop Respin again, its next start does that.');
  }
  function stop(signal: NodeJS.Signals): void {
    endEveryGit();
    repository.scratch.remove();
    // A shell stops its script only for a command that the signal ended.
    if (process.platform !== 'win32') process.kill(process.pid, signal);
    process.exit(130);
  }
  for (const signal of stopSignals) process.on(signal, onSignal);
  return { stopIfAsked: () => putOff && stop(putOff), forget };
}
