import * as z from 'zod';
import { toolSchema } from './tool';

/** What a window opens with. */
export const launchSchema = z.object({
  /** A folder in the repository to open; without one, the welcome screen. */
  path: z.string().optional(),
  /** Set when Git started the window, and is waiting for it. */
  tool: toolSchema.optional(),
});
export type Launch = z.infer<typeof launchSchema>;
