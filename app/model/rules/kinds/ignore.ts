import { isBroad } from '../../git/patterns';
import { ruleKind } from './kind';

/** Extends .gitignore with its lines, and with whatever the plan removes. */
export const ignore = ruleKind({
  name: 'ignore',
  schema: ({ z, line }) =>
    z.object({ kind: z.literal('ignore'), lines: z.array(line), opening: z.boolean().optional() }),
  behaviour: ({ lines, opening = false }) => ({
    words: {
      sentence: 'Add lines to .gitignore for what is removed or built',
      subject: '.gitignore',
      detail: 'lines for what is removed or built',
      tone: 'add',
    },
    supply: { path: '.gitignore', lines, inFirstCommit: opening },
    async check(evidence) {
      const removed = evidence.rules.flatMap(({ select, range }) =>
        select?.verdict === 'remove' && select.largerThan === undefined && !range?.to ? select.patterns : [],
      );
      const lacking = await evidence.lackingLines('.gitignore', [
        ...removed.filter((each) => !isBroad(each)),
        ...lines,
      ]);
      return lacking.map((commit) => [commit, '.gitignore lacks its new lines']);
    },
  }),
});
