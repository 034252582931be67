import { isTextImage } from '../../git/paths';
import { converts, endingsOf, treatmentOf, withLf } from '../../text/crlf';
import { type Behaviour, type ByteChange, type Fault, ruleKind } from './kind';

/** The line endings that `git add --renormalize` gives. Firmware images keep theirs, whatever Git would do. */
const toLf: ByteChange = {
  key: 'lf',
  stage: 'endings',
  isRepeatable: true,
  rule: {
    treatment: (path, attributes) => (isTextImage(path) ? null : treatmentOf(attributes)),
    convert: (data, treatment) => (converts(endingsOf(data), treatment) ? withLf(data) : null),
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
      if (!text.includes('\r\n') || text.includes('\0') || text.includes('\r\r\n')) return null;
      return treatment === 'guessed' && looksBinary(text) ? null : text.split('\r\n').join('\n');
    },
  },
};

function looksBinary(text: string): boolean {
  // eslint-disable-next-line no-control-regex -- these are what Git counts
  const odd: string[] = text.match(/[\x01-\x07\x0b\x0e-\x1a\x1c-\x1f\x7f]|\r(?!\n)/g) ?? [];
  const controls = odd.length;
  if (!controls || odd.includes('\r')) return controls > 0;
  const printable = text.replace(/[\r\n]/g, '').length - controls;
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
