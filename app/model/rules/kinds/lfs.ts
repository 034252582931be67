import { isLfsPointer, largestPointer } from '../../git/lfs-pointer';
import { isGitsOwn } from '../../git/paths';
import { matcher } from '../../git/patterns';
import { listOf } from '../../text/show';
import { type ByteChange, type Fault, type PathAttributes, ruleKind, unchangedBy } from './kind';

/** Stores files in Git LFS, with the pointers and the attributes that `git lfs migrate import` writes. */
export const lfs = ruleKind({
  name: 'lfs',
  schema: ({ z, line, range }) =>
    z.object({
      kind: z.literal('lfs'),
      patterns: z.array(line.regex(/^[^!#]/, 'cannot start with ! or #')).min(1),
      range,
    }),
  behaviour({ patterns, range }) {
    const lines = patterns.map((pattern) => {
      const files = pattern.replace(/\/$/, '/**').replaceAll(' ', '[[:space:]]');
      return `${files} filter=lfs diff=lfs merge=lfs -text`;
    });
    // Git says which files these lines cover. A .gitattributes further down can take some back.
    const matches = matcher(patterns, true);
    const treatment = (path: string, { filter }: PathAttributes): string | null =>
      filter === 'lfs' && matches(path) && !isGitsOwn(path) ? 'lfs' : null;
    const change: ByteChange = {
      key: `lfs ${JSON.stringify(patterns)}`,
      stage: 'storage',
      patterns,
      isRepeatable: true,
      readsBinaries: true,
      rule: {
        treatment,
        convert(data, _, help) {
          if (!data.length || isLfsPointer(data.toString('latin1', 0, largestPointer + 1))) return null;
          return `version https://git-lfs.github.com/spec/v1\noid sha256:${help.keepInLfs()}\nsize ${data.length}\n`;
        },
      },
      proof: {
        treatment,
        convert: (text, _, help) =>
          text && !isLfsPointer(text)
            ? [
                'version https://git-lfs.github.com/spec/v1',
                `oid sha256:${help.sha256()}`,
                `size ${text.length}`,
                '',
              ].join('\n')
            : null,
      },
    };
    return {
      words: {
        sentence: `Store ${listOf([...patterns])} in Git LFS, in every commit`,
        subject: patterns.join(' '),
        detail: 'stored in Git LFS',
        tone: 'convert',
      },
      supply: { path: '.gitattributes', lines, inFirstCommit: false, overrule: true },
      range,
      change,
      check: async (evidence) => [
        ...(await evidence.lackingLines('.gitattributes', lines)).map((commit): Fault => [
          commit,
          '.gitattributes lacks its new lines',
        ]),
        ...(await unchangedBy(change, 'is not in Git LFS')(evidence)),
      ],
    };
  },
});
