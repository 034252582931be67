import { z } from 'zod';

/** What a window opens with. */
export const launchSchema = z.object({
  /** A folder in the repository to open; without one, the welcome screen. */
  path: z.string().optional(),
});
export type Launch = z.infer<typeof launchSchema>;
