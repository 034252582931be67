import { stopSignals } from '../../model/host/ending';
import { Refusal } from '../../model/refusals/refusal';

export class GitKilled extends Refusal {
  constructor(
    args: string[],
    readonly signal: NodeJS.Signals | null,
    stderr: string,
  ) {
    super('git-killed', `Git (${args[0]}) was stopped by ${signal}. ${stderr}`.trim(), 'Try again.');
  }
}

/** One signal can fail two attempts: that of the Git at work, and the next to ask one that stood by. */
const mostAttempts = 3;

/** A terminal sends Ctrl+C to every Git that Respin has running. Work that must not stop halfway then runs again. */
export async function despiteInterrupt<T>(work: (isRepeat: boolean) => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work(attempt > 1);
    } catch (error) {
      const isInterrupt = error instanceof GitKilled && stopSignals.some((signal) => signal === error.signal);
      if (!isInterrupt || attempt === mostAttempts) throw error;
    }
  }
}
