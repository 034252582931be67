import { create } from 'zustand';
import type { Progress } from '../../app/model/host/call';
import type { Plan, StepId } from '../../app/model/plan/schema';
import type { Preview, StepResult } from '../../app/model/preview/types';
import { problemOf, Refusal, type Problem } from '../../app/model/refusals/refusal';
import { call } from './engine/client';
import { turnToSend } from './engine/long-plan';
import { useRepositoryStore } from './repository';

interface PreviewStore {
  /** The latest preview, which may be of an earlier plan. To say anything about this plan, use `verdicts.ts`. */
  preview: Preview | null;
  /** The plan that `preview` is of. */
  previewed: Plan | null;
  /** The repository's revision when it was asked for. */
  revision: number;
  results: ReadonlyMap<StepId, StepResult>;
  busy: boolean;
  progress: Progress | null;
  problem: Problem | null;
}

const blank = {
  preview: null,
  previewed: null,
  revision: 0,
  results: new Map(),
  busy: false,
  progress: null,
  problem: null,
};
export const usePreviewStore = create<PreviewStore>(() => blank);

export function usePreview(): Preview | null {
  return usePreviewStore((store) => store.preview);
}

export function useStepResult(id: StepId): StepResult | undefined {
  return usePreviewStore((store) => store.results.get(id));
}

let running: AbortController | undefined;

/** Previews a plan, cancelling the preview before it: a stale answer never replaces a newer one. */
export async function requestPreview(plan: Plan): Promise<void> {
  running?.abort();
  const { signal } = (running = new AbortController());
  const set = (state: Partial<PreviewStore>): void => void (signal.aborted || usePreviewStore.setState(state));
  const isOtherBranch = usePreviewStore.getState().previewed?.scope.branch !== plan.scope.branch;
  set({ ...(isOtherBranch ? blank : {}), busy: true, progress: null });
  const { revision } = useRepositoryStore.getState();
  await turnToSend(plan);
  if (signal.aborted) return;
  try {
    const preview = await call(
      'plan.preview',
      { plan, current: true },
      { signal, progress: (progress) => set({ progress }) },
    );
    set({
      ...blank,
      preview,
      previewed: plan,
      revision,
      results: new Map(preview.steps.map((step) => [step.id, step])),
    });
  } catch (error) {
    set({ ...blank, problem: problemOf(error) });
  }
}

export function cancelPreview(): void {
  running?.abort();
  usePreviewStore.setState({
    ...blank,
    problem: { code: 'cancelled', message: 'The preview was cancelled.', cure: '' },
  });
}

/** A step's result once the preview has caught up with the plan. It refuses a step that is not known to apply. */
export async function previewedResult(id: StepId): Promise<StepResult & { change: NonNullable<StepResult['change']> }> {
  while (usePreviewStore.getState().busy) {
    await new Promise<void>((resolve) => {
      const stop = usePreviewStore.subscribe(() => resolve(stop()));
    });
  }
  const result = usePreviewStore.getState().results.get(id);
  if (result?.change) return { ...result, change: result.change };
  throw new Refusal(
    'not-settled',
    'This commit is dropped, or has or waits on a conflict.',
    'Pick it and resolve the conflicts first.',
  );
}
