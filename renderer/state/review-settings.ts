import { create } from 'zustand';
import type { ReviewSettings } from '../../app/api/contract';
import { problemOf, type Problem } from '../../app/model/refusals/refusal';
import { call } from './engine/client';

interface SettingsStore {
  settings: ReviewSettings | null;
  problem: Problem | null;
}

/** This repository's limits, checks and build command, as the engine has stored them. */
export const useReviewSettings = create<SettingsStore>(() => ({ settings: null, problem: null }));

export async function loadReviewSettings(): Promise<ReviewSettings | null> {
  if (!useReviewSettings.getState().settings) {
    await call('review.settings', {}).then(
      (settings) => useReviewSettings.setState({ settings, problem: null }),
      (error: unknown) => useReviewSettings.setState({ problem: problemOf(error) }),
    );
  }
  return useReviewSettings.getState().settings;
}

export async function changeReviewSettings(change: Partial<ReviewSettings>): Promise<void> {
  const before = useReviewSettings.getState().settings;
  if (!before) return;
  const settings = { ...before, ...change };
  await call('review.keepSettings', settings);
  useReviewSettings.setState({ settings });
}
