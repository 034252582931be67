import type { z } from 'zod';
import type { Oid } from '../git/oid';
import type { buildResultSchema, buildSettingsSchema } from './schema';

/** Commands to run, one after another, in one checkout of a commit. */
export interface Job {
  commit: Oid;
  commands: string[];
  /** A plan's commands run in `sh`, as Git runs those of a todo list. Others run in the system's shell. */
  asGitDoes?: boolean;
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
