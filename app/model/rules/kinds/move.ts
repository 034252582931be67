import { show } from '../../text/show';
import { describeRange, ruleKind } from './kind';

/** The top folder is "". */
export const move = ruleKind({
  name: 'move',
  schema: ({ z, path, range }) =>
    z.object({ kind: z.literal('move'), from: path.or(z.literal('')), to: path.or(z.literal('')), range }),
  behaviour: ({ from, to, range }) => ({
    words: {
      sentence: `Move ${from ? show(from) : 'everything'} to ${to ? show(to) : 'the top folder'} ${describeRange(range)}`,
      subject: show(`${from || '.'} → ${to || '.'}`),
      detail: `moved ${describeRange(range)}`,
      tone: 'move',
    },
    range,
    move: { from, to },
    check({ files, rules }) {
      // The old place can be filled again, by a file that is moved or added there.
      const arrivals = rules.flatMap((rule) => rule.move?.to ?? rule.supply?.path ?? []);
      const isIn = (path: string, place: string): boolean => !place || `${path}/`.startsWith(`${place}/`);
      const refilled = arrivals.filter((place) => place !== to || isIn(to, from));
      const comesBack = isIn(from, to);
      return files
        .filter(
          ({ path }) =>
            !comesBack && path !== '.gitmodules' && isIn(path, from) && !refilled.some((place) => isIn(path, place)),
        )
        .map(({ commit, path }) => [commit, `${path} has not moved`]);
    },
  }),
});
