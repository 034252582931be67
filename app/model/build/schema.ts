import * as z from 'zod';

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
