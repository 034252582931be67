import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

test('what follows :has() is named by a class, so that adding an element never restyles the whole page', () => {
  const folder = join(import.meta.dirname, '..', '..');
  const sheets = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.css'));
  const css = sheets.map((name) => readFileSync(join(folder, name), 'utf8').replace(/\/\*.*?\*\//gs, '')).join('');
  const selectors = css.match(/^.*:has\(.*(?=,$| \{$)/gm) ?? [];
  expect(selectors.length).toBeGreaterThan(0);
  expect(selectors.filter((selector) => !/:has\([^()]*\)( \.[\w-]+)?$/.test(selector))).toEqual([]);
});
