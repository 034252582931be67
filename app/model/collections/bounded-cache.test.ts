import { expect, test } from 'vitest';
import { BoundedMap } from './bounded-cache';

test('a bounded map keeps the newest value, and never more weight than it may', () => {
  const map = new BoundedMap<number, string>(10, (text) => text.length);
  const held = ['aaaa', 'bbbb', 'cc', 'd', 'eeeeeeeee', 'f'].map((text, n) => [...map.set(n, text).values()].join());
  expect(held).toEqual(['aaaa', 'aaaa,bbbb', 'aaaa,bbbb,cc', 'd', 'd,eeeeeeeee', 'f']);
});
