import { z } from 'zod';
import type { Oid } from '../objects/oid';

/** Commands to run, one after another, in one checkout of a commit. */
export interface Job {
  commit: Oid;
  commands: string[];
}

export const buildResultSchema = z.object({
  status: z.enum(['passed', 'failed', 'timed-out']),
  /** The shell knew no such program, which is no fault of the commit. */
  notFound: z.literal(true).optional(),
  milliseconds: z.number(),
  /** The output file that was asked for, by the name that it was asked for. */
  outputName: z.string(),
  /** Null where the commands did not make that file. `folder` is where they ran. */
  output: z.object({ size: z.number(), hash: z.string(), folder: z.string() }).nullable(),
});
export type BuildResult = z.infer<typeof buildResultSchema>;

export type BuildState = BuildResult | { status: 'waiting' } | { status: 'running' };

export const buildSettingsSchema = z.object({
  command: z.string(),
  /** A file that the command makes, from the top of the project. Empty for none. */
  output: z
    .string()
    .refine(
      (path) => !/^([\\/]|[a-z]:)|(^|[\\/])(\.\.|\.git)([\\/]|$)/i.test(path),
      'must be a path inside the project, such as dist/panel.hex',
    ),
  timeoutSeconds: z.number().positive().max(86_400),
  parallel: z.int().min(1).max(64),
});
export type BuildSettings = z.infer<typeof buildSettingsSchema>;

export function hasFailed(state: BuildState | null | undefined): boolean {
  return state?.status === 'failed' || state?.status === 'timed-out';
}

export function isFinished(state: BuildState | null | undefined): state is BuildResult {
  return state?.status === 'passed' || hasFailed(state);
}
