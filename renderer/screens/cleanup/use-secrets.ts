import { useEffect, useState } from 'react';
import type { Diagnosis, Secret } from '../../../app/model/cleanup/types';
import type { Progress } from '../../../app/model/host/call';
import { type Problem, problemOf } from '../../../app/model/refusals/refusal';
import { call } from '../../state/engine/client';
import { usePlanPart } from '../../state/plan';

export interface SecretsFound {
  secrets: Secret[];
  /** Null once the whole history has been read. */
  progress: Progress | null;
  problem: Problem | null;
}

const starting: SecretsFound = { secrets: [], progress: { doing: 'Looking for secrets' }, problem: null };

/** Reads the history a part at a time, and shows what is found as it goes. It pauses while `waiting`. */
export function useSecrets(diagnosis: Diagnosis, waiting: boolean): SecretsFound {
  const { stay } = usePlanPart('scope');
  const [known, setKnown] = useState<{ diagnosis: Diagnosis; found: SecretsFound }>();
  useEffect(() => {
    if (waiting) return;
    const controller = new AbortController();
    const { signal } = controller;
    const show = (found: SecretsFound): void => void (signal.aborted || setKnown({ diagnosis, found }));
    async function scan(): Promise<void> {
      // A part holds the engine up, so it does not start between two quick ticks.
      await new Promise((resolve) => setTimeout(resolve, 300));
      for (let isDone = signal.aborted; !isDone;) {
        const { secrets, done, total } = await call('cleanup.secrets', { stay }, { signal });
        isDone = done === total;
        show({ secrets, progress: isDone ? null : { doing: 'Looking for secrets', done, total }, problem: null });
      }
    }
    scan().catch((error: unknown) => show({ secrets: [], progress: null, problem: problemOf(error) }));
    return () => controller.abort();
  }, [diagnosis, stay, waiting]);
  return known?.diagnosis === diagnosis ? known.found : starting;
}
