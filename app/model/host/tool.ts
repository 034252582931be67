import * as z from 'zod';

/** The job that Git is waiting for a window to do. Paths are absolute. */
export const toolSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('edit-todo'), file: z.string() }),
  z.object({
    kind: z.literal('mergetool'),
    base: z.string(),
    placed: z.string(),
    applied: z.string(),
    merged: z.string(),
  }),
]);
export type Tool = z.infer<typeof toolSchema>;
export type ToolOf<Kind extends Tool['kind']> = Extract<Tool, { kind: Kind }>;
