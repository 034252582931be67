import { z } from 'zod';
import type { Oid } from '../objects/oid';
import { oidSchema } from '../objects/schema';
import { isEncoding, type Encoding } from '../text/encoding-names';
import { decisions, type MergeDocument } from './document';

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
export type Work = z.infer<typeof workSchema>;

export function workOf(document: MergeDocument, opened: MergeDocument, encoding: Encoding, answer: Oid | null): Work {
  const blocks = document.blocks.flatMap((block, index) =>
    block === opened.blocks[index] ? [] : [{ index, decision: block.decision, lines: [...block.lines] }],
  );
  return { version: 1, encoding, answer, hasBom: document.hasBom, blocks };
}

export function withWork(opened: MergeDocument, work: Work): MergeDocument {
  const saved = new Map(work.blocks.map(({ index, ...block }) => [index, block]));
  const blocks = opened.blocks.map((block, index) => (saved.has(index) ? { ...block, ...saved.get(index) } : block));
  return { blocks, hasBom: work.hasBom };
}
