import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodingNames, isEncoding } from '../../model/text/encoding-names';
import { decodeExactly, editedBytes, encodeExactly, requireFit } from './encoding';

test.each(Object.keys(encodingNames).filter(isEncoding))('any bytes survive being read as %s', (encoding) => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 40 }), (array) => {
      const text = decodeExactly(Buffer.from(array), encoding);
      requireFit(text, encoding);
      expect(encodeExactly(text, encoding)).toEqual(Buffer.from(array));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('an edit changes only its own bytes', () => {
  const original = Buffer.from('a\xb0\r\nb\x81\nc\rd', 'latin1');
  const edited = decodeExactly(original, 'Windows-1252').replace(/\r\n?/g, '\n').replace('a°', 'a°\nnew µ');
  expect(editedBytes(original, 'Windows-1252', edited).toString('latin1')).toBe('a\xb0\r\nnew \xb5\r\nb\x81\nc\rd');
});
