import type { z } from 'zod';
import type { Oid } from '../git/oid';
import type { buildResultSchema, buildSettingsSchema } from './schema';

/** Commands to run, one after another, in one checkout of a commit. */
export interface Job {
  commit: Oid;
  commands: string[];
}

export type BuildResult = z.infer<typeof buildResultSchema>;

export type BuildState = BuildResult | { status: 'waiting' } | { status: 'running' };

export type BuildSettings = z.infer<typeof buildSettingsSchema>;

export function hasFailed(state: BuildState | null | undefined): boolean {
  return state?.status === 'failed' || state?.status === 'timed-out';
}

export function isFinished(state: BuildState | null | undefined): state is BuildResult {
  return state?.status === 'passed' || hasFailed(state);
}
