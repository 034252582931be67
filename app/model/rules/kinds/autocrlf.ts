import { ruleKind } from './kind';

/** For an IDE whose own Git does not read .gitattributes. It changes no commit. */
export const autocrlf = ruleKind({
  name: 'autocrlf',
  schema: ({ z }) => z.object({ kind: z.literal('autocrlf') }),
  behaviour: () => ({
    words: {
      sentence: 'Set core.autocrlf in this repository',
      subject: 'core.autocrlf',
      detail: 'set in this repository',
      tone: 'convert',
    },
    settings: ['core.autocrlf'],
  }),
});
