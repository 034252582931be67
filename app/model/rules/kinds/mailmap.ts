import { listOf, show } from '../../text/show';
import type { Correction } from './corrections';
import { ruleKind } from './kind';

export const mailmap = ruleKind({
  name: 'mailmap',
  schema({ z }) {
    const part = z.string().regex(/^[^<>\r\n\0]*$/, 'cannot hold < or >');
    // Converters from CVS wrote addresses with a bracket inside.
    const oldEmail = z.string().regex(/^[^>\r\n\0]*$/, 'cannot hold >');
    const correction = z.object({ oldEmail, oldName: part.optional(), name: part.optional(), email: part.optional() });
    return z.object({ kind: z.literal('mailmap'), corrections: z.array(correction).min(1) });
  },
  behaviour({ corrections }) {
    const pairs = corrections.map(({ oldName, oldEmail, name, email }) => `${oldName ?? oldEmail} → ${name ?? email}`);
    return {
      words: {
        sentence: `Correct names and addresses: ${listOf(pairs, 2)}`,
        subject: 'Correct names and addresses',
        detail: listOf(pairs, 2),
        tone: 'move',
      },
      corrections,
      check({ commits, rules }) {
        const all = rules.flatMap((rule) => rule.corrections ?? []);
        const uncorrected = (line: string): boolean =>
          corrections.some((each) => names(each, line)) && !all.some((each) => couldGive(each, line));
        return commits.flatMap(({ oid, people }) =>
          people.some(uncorrected) ? [[oid, 'a name is not corrected']] : [],
        );
      },
    };
  },
});

function names({ oldName, oldEmail, name, email }: Correction, line: string): boolean {
  const old = `${oldName ? `${show(oldName)} ` : ''}<${show(oldEmail)}>`.toLowerCase();
  return Boolean(name || email) && (oldName ? line.toLowerCase().startsWith(old) : line.toLowerCase().includes(old));
}

/** One correction's result can be what another names. */
function couldGive({ name, email }: Correction, line: string): boolean {
  return (!name || line.startsWith(`${show(name)} <`)) && (!email || line.includes(`<${show(email)}>`));
}
