import { listOf, show } from '../../text/show';
import { describeRange, ruleKind } from './kind';

export const remove = ruleKind({
  name: 'remove',
  schema: ({ z, line, range }) => z.object({ kind: z.literal('remove'), patterns: z.array(line).min(1), range }),
  behaviour({ patterns, range }) {
    const select = { verdict: 'remove', patterns } as const;
    return {
      words: {
        sentence: `Remove ${listOf([...patterns])} ${describeRange(range)}`,
        subject: show(patterns.join(' ')),
        detail: `removed ${describeRange(range)}`,
        tone: 'remove',
      },
      range,
      select,
      check: async (evidence) =>
        (await evidence.stillSelected()).map(({ commit, path }) => [commit, `${path} is still there`]),
    };
  },
});
