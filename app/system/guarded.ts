import { createContext, Script } from 'node:vm';
import { Refusal } from '../model/refusals/refusal';

const mostSeconds = 5;
let runner: { script: Script; context: { work?: unknown } } | undefined;

/** A user's regular expression can take for ever on an unlucky line, and only a script's timeout interrupts one. */
export function guarded<T>(work: () => T): T {
  const { script, context } = (runner ??= { script: new Script('work()'), context: createContext({}) });
  context.work = work;
  try {
    return script.runInContext(context, { timeout: mostSeconds * 1000 }) as T;
  } catch (error) {
    const isLate =
      typeof error === 'object' && error && 'code' in error && error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    if (!isLate) throw error;
    throw new Refusal(
      'slow-pattern',
      `A pattern was given up after ${mostSeconds} seconds.`,
      'Make it more exact. A repeat inside a repeat, such as (a+)+, is the usual cause.',
    );
  } finally {
    context.work = undefined;
  }
}

/** For one job on many files. Once it has given up, those that were read by then do not take their five seconds too. */
export function guardForJob(): typeof guarded {
  let failure: Error | undefined;
  return (work) => {
    if (failure) throw failure;
    try {
      return guarded(work);
    } catch (error) {
      if (error instanceof Refusal) failure = error;
      throw error;
    }
  };
}
