import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { Progress, CallContext } from '../../../app/model/host/call';
import { problemOf, type Problem } from '../../../app/model/refusals/refusal';
import { isCancelled, superseded } from '../../state/engine/client';
import { ProblemCallout } from '../../ui/callout';
import { Working } from '../../ui/working';

export interface Job {
  busy: boolean;
  /** Its progress with a Cancel button, or why it failed. */
  status: ReactNode;
  start(doing: string, work: (context: CallContext) => Promise<unknown>): void;
}

/** Work that a button starts. A new start cancels the one before, and so does leaving the page, unless it `lasts`. */
export function useJob(lasts = false): Job {
  const [progress, setProgress] = useState<Progress | null>(null);
  const [problem, setProblem] = useState<Problem | null>(null);
  const running = useRef<AbortController>(null);
  useEffect(() => () => void (lasts || running.current?.abort()), [lasts]);

  function start(doing: string, work: (context: CallContext) => Promise<unknown>): void {
    running.current?.abort(superseded);
    const controller = (running.current = new AbortController());
    const isLatest = (): boolean => running.current === controller;
    setProblem(null);
    setProgress({ doing });
    void work({ signal: controller.signal, progress: (value) => isLatest() && setProgress(value) })
      .catch((error: unknown) => isLatest() && !isCancelled(error) && setProblem(problemOf(error)))
      .finally(() => isLatest() && setProgress(null));
  }

  const status = progress ? (
    <Working doing={progress.doing} progress={progress} onCancel={() => running.current?.abort()} />
  ) : (
    problem && <ProblemCallout problem={problem} />
  );
  return { busy: progress !== null, status, start };
}
