import { z } from 'zod';
import type { Oid } from '../objects/oid';
import { pathEditSchema } from '../objects/schema';

/** The history so far is "already in place"; the commit put on top of it is "being applied". */
export const sideSchema = z.enum(['placed', 'applied']);
export type Side = z.infer<typeof sideSchema>;

export const answerSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('side'), side: sideSchema }),
  z.object({ kind: z.literal('files'), files: z.array(pathEditSchema) }),
]);
export type Answer = z.infer<typeof answerSchema>;

/** An answer, for the conflict with this key wherever in the plan it turns up. */
export const resolutionSchema = z.object({ key: z.string(), answer: answerSchema });
export type Resolution = z.infer<typeof resolutionSchema>;

/** How every merge of the plan is made. */
export const mergeOptionsSchema = z.object({});
export type MergeOptions = z.infer<typeof mergeOptionsSchema>;

/** The blobs that a resolution needs. */
export function resolutionContent({ answer }: Resolution): Oid[] {
  if (answer.kind !== 'files') return [];
  return answer.files.flatMap(({ entry }) => (entry && entry.mode !== '160000' ? [entry.oid] : []));
}
