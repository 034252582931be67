import { show } from '../../text/show';
import { describeRange, ruleKind } from './kind';

export const inject = ruleKind({
  name: 'inject',
  schema: ({ z, path, oid, range }) =>
    z.object({
      kind: z.literal('inject'),
      path,
      content: oid,
      where: z.enum(['missing', 'always']),
      executable: z.boolean().optional(),
      range,
    }),
  behaviour({ path, content, where, executable, range }) {
    const supply = { path, content, where, executable };
    return {
      words: {
        sentence: `${where === 'missing' ? 'Add' : 'Add or replace'} ${show(path)} ${describeRange(range)}`,
        subject: show(path),
        detail: `${where === 'missing' ? 'added where missing' : 'added or replaced'}, ${describeRange(range)}`,
        tone: 'add',
      },
      range,
      supply,
      check: async (evidence) => (await evidence.lacking(supply)).map((commit) => [commit, `${path} was not added`]),
    };
  },
});
