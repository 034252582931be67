import { showBytes } from '../../text/bytes';
import { ruleKind } from './kind';

/** Removes each version of a file that is over a size. Smaller versions of the same file stay. */
export const large = ruleKind({
  name: 'large',
  schema: ({ z }) => z.object({ kind: z.literal('large'), largerThan: z.int().positive() }),
  behaviour: ({ largerThan }) => ({
    words: {
      sentence: `Remove files larger than ${showBytes(largerThan)}`,
      subject: `Larger than ${showBytes(largerThan)}`,
      detail: 'removed wherever they are that large',
      tone: 'remove',
    },
    select: { verdict: 'remove', patterns: ['*'], largerThan },
    check: async (evidence) =>
      (await evidence.stillSelected()).map(({ commit, path }) => [commit, `${path} is still there`]),
  }),
});

/** Bytes, or with K, M or G as in git-filter-repo: powers of 1024. Null for anything else. */
export function parseSize(text: string): number | null {
  const [, number, unit = ''] = /^(\d+(?:\.\d+)?) ?(?:([KMG])i?)?B?$/i.exec(text.trim()) ?? [];
  const bytes = Math.round(Number(number) * 1024 ** ' KMG'.indexOf(unit.toUpperCase()));
  return Number.isSafeInteger(bytes) && bytes > 0 ? bytes : null;
}
