import fc from 'fast-check';
import ignore from 'ignore';
import { expect, test } from 'vitest';
import { seeded } from '../../../e2e/repos/seeded';
import { matcher } from './patterns';

const joined = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }).map((some) => some.join(''));

test('the quick look never hides a match', () => {
  const pattern = joined('a', 'B', '.o', '*', '**', '?', '/', '!', '#', '[a-c]', '[!x]', '\\d', ' ', 'é', '-');
  const path = fc.array(joined('a', 'b', 'B', '.o', 'd', 'É', '-'), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.array(pattern, { maxLength: 3 }), path, fc.boolean(), (patterns, names, ignorecase) => {
      const slow = ignore({ ignorecase, allowRelativePaths: true }).add(patterns);
      expect(matcher(patterns, ignorecase)(names.join('/'))).toBe(slow.ignores(names.join('/')));
    }),
    seeded(3000),
  );
});
