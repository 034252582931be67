import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { sameEntry } from '../../model/git/oid';
import { Tree } from './tree';

// Names that sort on either side of a folder's slash.
const names = ['a', 'a.c', 'a-b', 'a0', 'ab', 'a b', 'é', 'é.c', '😀', '\uffee', 'b'];
const entry = fc.record({
  mode: fc.constantFrom('100644', '100755', '40000'),
  oid: fc.constantFrom('1', '2').map((digit) => digit.repeat(40)),
});
const entries = fc.array(fc.tuple(fc.constantFrom(...names), entry)).map((pairs) => new Map(pairs));

test('a tree is written as Git writes it', () => {
  const repo = TestRepo.init();
  fc.assert(
    fc.property(entries, (map) => {
      const lines = Array.from(
        map,
        ([name, { mode, oid }]) => `${mode} ${mode === '40000' ? 'tree' : 'blob'} ${oid}\t${name}\0`,
      );
      const oid = repo
        .bytes(['mktree', '-z', '--missing'], { input: lines.join('') })
        .toString()
        .trim();
      expect(Tree.of(map).format()).toEqual(repo.bytes(['cat-file', 'tree', oid]));
    }),
    { numRuns: 20 },
  );
});

test('it finds, changes and compares entries as a plain map does', () => {
  const changes = fc.array(fc.tuple(fc.constantFrom(...names), fc.option(entry, { freq: 2 })), { maxLength: 4 });
  fc.assert(
    fc.property(entries, changes, (map, pairs) => {
      const before = Tree.parse(Tree.of(map).format(), 20);
      const after = before.with(new Map(pairs));
      const expected = new Map([...new Map([...map, ...pairs])].filter(([, each]) => each));
      expect(after.format()).toEqual(Tree.of(expected).format());
      for (const name of names) expect(sameEntry(after.get(name), expected.get(name))).toBe(true);
      expect(before.namesChanged(after)).toEqual(
        new Set(names.filter((name) => !sameEntry(map.get(name), expected.get(name)))),
      );
    }),
    { numRuns: 1000 },
  );
});

test('one out of order is read, and one with a name twice is refused', () => {
  const parse = (...rows: string[]): Tree =>
    Tree.parse(Buffer.from(rows.map((row) => `${row}\0${'x'.repeat(20)}`).join('')), 20);
  expect(parse('100644 b', '100644 a').get('a')?.mode).toBe('100644');
  expect(() => parse('100644 a', '100644 a.c', '40000 a')).toThrow('lists "a" twice');
  expect(() => parse('100644 a', '100644 b', '100755 a')).toThrow('lists "a" twice');
});
