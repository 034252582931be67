import { useEffect, useRef, useState } from 'react';
import type { ParamsOf, ResultOf, RouteName } from '../../../app/api/contract';
import type { Progress } from '../../../app/model/host/call';
import { problemOf, type Problem } from '../../../app/model/refusals/refusal';
import { call } from './client';

export interface Query<T> {
  /** The answer to the present question. */
  data: T | undefined;
  /** The last answer to any question: showing it meanwhile avoids flicker. */
  latest: T | undefined;
  problem: Problem | null;
  progress: Progress | null;
  loading: boolean;
}

/**
 * Asks the engine whenever the parameters or `revision` change, and cancels the question before.
 * With null for parameters it asks nothing.
 */
export function useQuery<Name extends RouteName>(
  route: Name,
  params: ParamsOf<Name> | null,
  revision?: string | number,
): Query<ResultOf<Name>> {
  const key = params === null ? null : JSON.stringify([route, params, revision]);
  const [answer, setAnswer] = useState<{ key: string; data?: ResultOf<Name>; problem?: Problem }>();
  const [progress, setProgress] = useState<Progress | null>(null);
  const current = useRef(params);
  current.current = params;

  useEffect(() => {
    if (key === null || current.current === null) return;
    const controller = new AbortController();
    const { signal } = controller;
    setProgress(null);
    call(route, current.current, { signal, progress: (value) => signal.aborted || setProgress(value) }).then(
      (data) => signal.aborted || setAnswer({ key, data }),
      (error: unknown) => signal.aborted || setAnswer({ key, problem: problemOf(error) }),
    );
    return () => controller.abort();
  }, [route, key]);

  const fresh = answer?.key === key ? answer : undefined;
  const loading = key !== null && !fresh;
  return {
    data: fresh?.data,
    latest: answer?.data,
    problem: fresh?.problem ?? null,
    progress: loading ? progress : null,
    loading,
  };
}
