import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toLf } from '../rules/kinds/line-endings';
import { converts, endingsOf } from './crlf';

const piece = fc.constantFrom(
  '\r\n',
  '\r\n',
  '\r',
  '\n',
  'a',
  'abc',
  '\x0e',
  '\x0c',
  '\x8d',
  '\x1a',
  '\x7f',
  'x'.repeat(130),
);

test('the rule and the proof convert just what Git’s count of the bytes says', async () => {
  const property = fc.asyncProperty(fc.array(piece), fc.boolean(), fc.nat(3), async (pieces, isForced, offset) => {
    const text = pieces.join('');
    const data = Buffer.from(' '.repeat(offset) + text, 'latin1').subarray(offset);
    const treatment = isForced ? 'text' : 'auto';
    const expected = converts(endingsOf(data), treatment) ? text.replaceAll('\r\n', '\n') : null;
    const ruled = await toLf.rule.convert(data, treatment, { cannotChange: () => undefined });
    expect(ruled && Buffer.from(ruled).toString('latin1')).toBe(expected);
    expect(await toLf.proof.convert(text, isForced ? 'forced' : 'guessed', {})).toBe(expected);
  });
  await fc.assert(property, { numRuns: 3000 });
});
