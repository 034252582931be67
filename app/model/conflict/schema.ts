import * as z from 'zod';
import type { Oid } from '../git/oid';
import { oidSchema, pathEditSchema } from '../git/schema';
import { flagFault, strategies } from './merge-options';

/** The history so far is "already in place"; the commit put on top of it is "being applied". */
export const sideSchema = z.enum(['placed', 'applied']);
export type Side = z.infer<typeof sideSchema>;

export const answerSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('side'), side: sideSchema }),
  z.object({ kind: z.literal('files'), files: z.array(pathEditSchema) }),
]);
export type Answer = z.infer<typeof answerSchema>;

/** A file's answer conflict by conflict, by which it is found again when other lines of the file have changed. */
export const hunkAnswersSchema = z.object({
  /** `id` stands for a conflict's own lines. `text` took their place, and has one character per byte. */
  hunks: z.array(z.object({ id: z.string(), text: z.string() })),
  /** Where the user also edited outside the conflicts: the file as it was without those edits. */
  unedited: oidSchema.optional(),
});
export type HunkAnswers = z.infer<typeof hunkAnswersSchema>;

/** An answer, for the conflict with this key wherever in the plan it turns up. */
export const resolutionSchema = z.object({
  key: z.string(),
  answer: answerSchema,
  /** Stored under this name since format version 1. */
  lesson: hunkAnswersSchema.optional(),
  /** Whether a project file was merged setting by setting, and with which choices. */
  bySettings: z.record(z.string(), sideSchema).optional(),
});
export type Resolution = z.infer<typeof resolutionSchema>;

/** How every merge of the plan is made: Git's `-s` and its `-X` options. */
export const mergeOptionsSchema = z.object({
  strategy: z.enum(strategies).optional(),
  flags: z.array(z.string().refine((flag) => !flagFault(flag), 'must be an option of "git merge -X"')).optional(),
});
export type MergeOptions = z.infer<typeof mergeOptionsSchema>;

/** The blobs that a resolution needs. */
export function resolutionContent({ answer, lesson }: Resolution): Oid[] {
  if (answer.kind !== 'files') return [];
  const blobs = answer.files.flatMap(({ entry }) => (entry && entry.mode !== '160000' ? [entry.oid] : []));
  return lesson?.unedited ? [...blobs, lesson.unedited] : blobs;
}
