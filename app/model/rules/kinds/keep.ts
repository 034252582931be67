import { listOf, show } from '../../text/show';
import { describeRange, ruleKind } from './kind';

/** It needs no check of its own: a kept file that went would be a change that no rule asks for. */
export const keep = ruleKind({
  name: 'keep',
  schema: ({ z, line, range }) => z.object({ kind: z.literal('keep'), patterns: z.array(line).min(1), range }),
  behaviour: ({ patterns, range }) => ({
    words: {
      sentence: `Keep ${listOf([...patterns])} ${describeRange(range)}`,
      subject: show(patterns.join(' ')),
      detail: `kept ${describeRange(range)}`,
      tone: 'keep',
    },
    range,
    select: { verdict: 'keep', patterns },
  }),
});
