import { isTextImage } from '../../git/paths';
import { imageReadings } from '../../text/images';
import { expand } from '../../text/python-regex';
import { count } from '../../text/show';
import { editText, type Guarded, Needles, replacementFault } from '../replacements';
import { type ByteChange, type MessageChange, ruleKind, unchangedBy } from './kind';

/** Replaces text in files, in messages, or in both. Its words never quote what it finds. */
export const replace = ruleKind({
  name: 'replace',
  schema: ({ z }) =>
    z.object({
      kind: z.literal('replace'),
      list: z
        .array(
          z
            .object({ how: z.enum(['literal', 'glob', 'regex']), find: z.string().min(1), with: z.string() })
            .refine((each) => !replacementFault(each), 'must be a valid expression'),
        )
        .min(1),
      in: z.enum(['files', 'messages', 'both']),
      /** Whether the checked-out files keep their text, and so show as modified. */
      keepOnDisk: z.boolean(),
      /** What to call the text. */
      label: z.string().optional(),
    }),
  behaviour({ list, in: where, keepOnDisk, label }) {
    const needles = new Needles(list);
    const messages: MessageChange = {
      rule: (text, guarded) => replaced(needles, text, guarded),
      proof: (text, guarded) => replacedAgain(needles, text, guarded),
    };
    const treatment = (path: string): string => (isTextImage(path) ? 'image' : 'text');
    const change: ByteChange = {
      key: `replace ${JSON.stringify(list)}`,
      stage: 'text',
      readsBinaries: true,
      recipe: { kind: 'replace', list, in: 'files', keepOnDisk },
      onDisk: keepOnDisk ? 'keep' : 'change',
      rule: {
        treatment,
        async convert(_, kind, { guarded, text: textOf, contentInLfs, cannotChange }) {
          const old = textOf();
          const now = kind === 'text' ? editText(old, (text) => messages.rule(text, guarded)) : null;
          const content = now === null ? ((await contentInLfs())?.toString('latin1') ?? old) : null;
          const readings = content === null ? [] : [content, ...(kind === 'text' ? [] : imageReadings(content))];
          if (readings.some((bytes) => needles.areIn(bytes, guarded))) cannotChange();
          return now === old ? null : now;
        },
      },
      proof: {
        treatment: (path) => (treatment(path) === 'text' ? 'text' : null),
        convert: (old, _, { guarded }) => editText(old, (text) => messages.proof(text, guarded)),
      },
    };
    const subject = label ?? count(list.length, 'text');
    const place = { files: 'files', messages: 'messages', both: 'files and messages' }[where];
    const disk = where !== 'messages' && keepOnDisk ? '; your disk keeps the real text' : '';
    return {
      words: {
        sentence: `Replace ${subject} in ${place}${disk}`,
        subject,
        detail: `replaced in ${place}${disk}`,
        tone: 'convert',
      },
      isConfidential: true,
      seeks: (bytes, guarded) => needles.areIn(bytes, guarded),
      ...(where !== 'files' && { messages }),
      ...(where !== 'messages' && { change, check: unchangedBy(change, 'still has the text') }),
    };
  },
});

function replaced(needles: Needles, given: string, guarded: Guarded): string {
  const text = needles.pairsFor(given).reduce((now, [find, other]) => now.replaceAll(find, () => other), given);
  const each = (now: string, [regex, template]: [RegExp, string]): string => {
    let [result, end] = ['', 0];
    for (const match of now.matchAll(regex)) {
      result += now.slice(end, match.index) + expand(template, match);
      end = match.index + match[0].length;
    }
    return result + now.slice(end);
  };
  return needles.expressions.length ? guarded(() => needles.expressions.reduce(each, text)) : text;
}

function replacedAgain(needles: Needles, text: string, guarded: Guarded): string {
  for (const [find, other] of needles.pairsFor(text)) if (text.includes(find)) text = text.split(find).join(other);
  for (const [regex, template] of needles.expressions) {
    const matches = guarded(() => [...text.matchAll(regex)]);
    const others = matches.map((match) => expand(template, match)).reverse();
    if (others.length) text = guarded(() => text.replace(regex, () => others.pop() ?? ''));
  }
  return text;
}
