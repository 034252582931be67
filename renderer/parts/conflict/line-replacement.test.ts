import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lineReplacement } from './line-replacement';

test('only the lines that differ are replaced', () => {
  expect(lineReplacement(['a', 'b', 'c', 'd'], ['a', 'x', 'y', 'c', 'd'])).toEqual({ first: 2, last: 2, text: 'x\ny' });
  expect(lineReplacement(['a', 'b'], ['a', 'b'])).toBeNull();
});

test('the replacement gives the wanted text, from a range of at least one line', () => {
  const lines = fc.array(fc.constantFrom('a', 'b', ''), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(lines, lines, (now, wanted) => {
      const edit = lineReplacement(now, wanted);
      expect(edit ? [...now.slice(0, edit.first - 1), ...edit.text.split('\n'), ...now.slice(edit.last)] : now).toEqual(
        wanted,
      );
      if (edit) expect(edit.first).toBeLessThanOrEqual(edit.last);
    }),
  );
});
