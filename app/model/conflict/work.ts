import type { z } from 'zod';
import type { Oid } from '../git/oid';
import type { Encoding } from '../text/encoding-names';
import type { MergeDocument } from './document';
import type { workSchema } from './work-schema';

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
