import { show } from '../../text/show';
import { describeRange, type Fault, ruleKind } from './kind';

/** The top folder is "". */
export const move = ruleKind({
  name: 'move',
  schema: ({ z, path, range }) =>
    z.object({
      kind: z.literal('move'),
      from: path.or(z.literal('')),
      to: path.or(z.literal('')),
      range,
      updateReferences: z.boolean().optional(),
    }),
  behaviour: ({ from, to, range, updateReferences }) => ({
    words: {
      sentence: `Move ${from ? show(from) : 'everything'} to ${to ? show(to) : 'the top folder'} ${describeRange(range)}${updateReferences ? ', and update references to it' : ''}`,
      subject: show(`${from || '.'} → ${to || '.'}`),
      detail: `moved ${describeRange(range)}${updateReferences ? ', references too' : ''}`,
      tone: 'move',
    },
    range,
    move: { from, to, ...(updateReferences && { updateReferences }) },
    async check({ files, rules, stillNaming }) {
      // The old place can be filled again, by a file that is moved or added there.
      const arrivals = rules.flatMap((rule) => rule.move?.to ?? rule.supply?.path ?? []);
      const isIn = (path: string, place: string): boolean => !place || `${path}/`.startsWith(`${place}/`);
      const refilled = arrivals.filter((place) => place !== to || isIn(to, from));
      const comesBack = isIn(from, to);
      const unmoved = files
        .filter(
          ({ path }) =>
            !comesBack && path !== '.gitmodules' && isIn(path, from) && !refilled.some((place) => isIn(path, place)),
        )
        .map(({ commit, path }): Fault => [commit, `${path} has not moved`]);
      const isVacant = !comesBack && !refilled.some((place) => isIn(place, from) || isIn(from, place));
      const allFollow = rules.every((rule) => !rule.move || rule.move.updateReferences);
      const stale = isVacant && allFollow ? await stillNaming({ from, to }) : [];
      return [...unmoved, ...stale.map(({ commit, path }): Fault => [commit, `${path} still names ${from}`])];
    },
  }),
});
