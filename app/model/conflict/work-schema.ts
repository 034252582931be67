import * as z from 'zod';
import { oidSchema } from '../git/schema';
import { type Encoding, isEncoding } from '../text/encoding-names';
import { decisions } from './document';
import { sideSchema } from './schema';

export const encodingSchema = z.custom<Encoding>(isEncoding, 'must be an encoding that Respin knows');

/** Half-done work on a file: the blocks that differ from those it opened with. */
export const workSchema = z.object({
  version: z.literal(1),
  encoding: encodingSchema,
  /** The blob of the answer that this work began from, or led to. */
  answer: oidSchema.nullable(),
  hasBom: z.boolean(),
  blocks: z.array(
    z.object({
      index: z.number().int().nonnegative(),
      decision: z.enum(decisions),
      lines: z.array(z.object({ text: z.string(), eol: z.string() })),
    }),
  ),
});

/** Half-done work on a project file that is merged by its settings. */
export const savedChoicesSchema = z.object({
  version: z.literal(1),
  /** The blob of the answer that stood when the last choice was made. */
  answer: oidSchema.nullable(),
  choices: z.record(z.string(), sideSchema),
});
export type SavedChoices = z.infer<typeof savedChoicesSchema>;
