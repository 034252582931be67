import { isLfsPointer } from '../../git/lfs-pointer';
import { isGitsOwn, isTextImage } from '../../git/paths';
import { matcher } from '../../git/patterns';
import { listOf } from '../../text/show';
import { type ByteChange, ruleKind, unchangedBy } from './kind';

export const suggestedFormatter = 'clang-format --assume-filename={path}';

/** Puts every version of some files through a program, such as clang-format. */
export const format = ruleKind({
  name: 'format',
  schema: ({ z, line }) => z.object({ kind: z.literal('format'), patterns: z.array(line).min(1), command: line }),
  behaviour({ patterns, command }) {
    const matches = matcher(patterns);
    const treatment = (path: string): string | null =>
      !matches(path) || isTextImage(path) || isGitsOwn(path) ? null : command.includes('{path}') ? `at ${path}` : 'any';
    const isText = (start: string): boolean => start !== '' && !start.includes('\0') && !isLfsPointer(start);
    const change: ByteChange = {
      key: `format ${JSON.stringify([patterns, command])}`,
      stage: 'layout',
      patterns,
      onDisk: 'change',
      rule: {
        treatment,
        convert: (data, _, help) => (isText(data.toString('latin1', 0, 8192)) ? help.filter(command) : null),
      },
      // The program is not run a second time. Where it never was, no file can match this.
      proof: {
        treatment,
        convert: (text, _, help) => (isText(text.slice(0, 8192)) ? (help.filtered ?? `${text}\0`) : null),
      },
    };
    return {
      words: {
        sentence: `Format ${listOf([...patterns])} in every commit, with: ${command}`,
        subject: patterns.join(' '),
        detail: `formatted with ${command}`,
        tone: 'convert',
      },
      command,
      change,
      check: unchangedBy(change, 'is not formatted'),
    };
  },
});
