import { isTextImage } from '../../git/paths';
import { treatmentOf, withLf } from '../../text/crlf';
import { type Behaviour, type ByteChange, type Fault, ruleKind } from './kind';

/** The line endings that `git add --renormalize` gives. Firmware images keep theirs, whatever Git would do. */
export const toLf: ByteChange = {
  key: 'lf',
  stage: 'endings',
  isRepeatable: true,
  recipe: { kind: 'line-endings', lines: [], way: 'history' },
  rule: {
    treatment: (path, attributes) => (isTextImage(path) ? null : treatmentOf(attributes)),
    convert(data, treatment, { cannotChange }) {
      if (data.includes(0) || !data.includes('\r\n')) return null;
      const converted = withLf(data, treatment);
      if (!converted) cannotChange();
      return converted;
    },
  },
  proof: {
    treatment(path, { text, crlf, eol, autocrlf }) {
      const stated = [text, crlf].find((value) => /^(set|unset|input|auto)$/.test(value));
      if (stated === 'unset' || /\.(i?hex|ihx|srec|s19|s28|s37|mot|eep)$/i.test(path)) return null;
      if (stated) return stated === 'auto' ? 'guessed' : 'forced';
      if (/^(cr)?lf$/.test(eol)) return 'forced';
      return autocrlf ? 'guessed' : null;
    },
    convert(text, treatment) {
      if (text.includes('\0') || !text.includes('\r\n')) return null;
      const converted = text.split('\r\n').join('\n');
      return converted.includes('\r\n') || (treatment === 'guessed' && looksBinary(converted)) ? null : converted;
    },
  },
};

/** What Git counts as not printable. To search for each is quicker than an expression for all. */
const unprintable = [
  ...'\x01\x02\x03\x04\x05\x06\x07\x0b\x0e\x0f\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a\x1c\x1d\x1e\x1f\x7f',
];

/** For a text whose lines end in LF. */
function looksBinary(text: string): boolean {
  if (text.includes('\r')) return true;
  const controls = unprintable.reduce((sum, each) => sum + (text.includes(each) ? text.split(each).length - 1 : 0), 0);
  if (!controls) return false;
  const printable = text.replaceAll('\n', '').length - controls;
  return Math.floor(printable / 128) < controls - Number(text.endsWith('\x1a'));
}

const sentences = {
  attributes: 'Store new text files with LF, by .gitattributes',
  'change-over': 'Convert text files to LF in one new commit on each branch',
  history: 'Store text files with LF in every commit',
};

/** Extends .gitattributes with its lines, and converts files in no commit, in one new commit, or in all. */
export const lineEndings = ruleKind({
  name: 'line-endings',
  schema: ({ z, line, range }) =>
    z.object({
      kind: z.literal('line-endings'),
      lines: z.array(line),
      opening: z.boolean().optional(),
      way: z.enum(['attributes', 'change-over', 'history']),
      range,
    }),
  behaviour({ lines, opening = false, way, range }) {
    const words = {
      sentence: sentences[way],
      subject: 'Line endings',
      detail: sentences[way],
      tone: 'convert',
    } as const;
    const rule: Behaviour = {
      words,
      supply: { path: '.gitattributes', lines, inFirstCommit: opening },
      ...(way !== 'attributes' && { change: toLf }),
      async check(evidence) {
        const lacking = await evidence.lackingLines('.gitattributes', lines);
        const unconverted = way === 'attributes' ? [] : await evidence.stillUnchanged(toLf);
        return [
          ...lacking.map((commit) => [commit, '.gitattributes lacks its new lines'] satisfies Fault),
          ...unconverted.map(({ commit, path }) => [commit, `${path} still has CRLF`] satisfies Fault),
        ];
      },
    };
    const message = 'Normalize line endings\n\nText files are stored with LF from here on. Nothing else changes.\n';
    return way === 'change-over' ? { words, changeOver: { message, rule } } : { ...rule, range };
  },
});
