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
    check: async (evidence) =>
      (await evidence.lackingLines('.gitignore', lines)).map((commit) => [commit, '.gitignore lacks its new lines']),
  }),
});
