import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { run } from '../../../e2e/repos/command';
import { tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { codePageOf } from './zip-names';

test.each([
  ['Größe.c', 'cp850', 'de-DE', 'cp850'],
  ['Größe.c', 'cp437', 'en-US', 'cp850'],
  ['Größe.c', 'cp850', 'ru-RU', null],
  ['Тест.c', 'cp866', 'ru-RU', 'cp866'],
  ['Тест.c', 'cp866', 'en-US', null],
  ['ソース/表示.c', 'cp932', 'ja-JP', 'cp932'],
  ['テスト.c', 'cp932', 'en-US', null],
  ['说明.txt', 'cp936', 'zh-CN', 'cp936'],
  ['说明.txt', 'cp936', 'de-DE', null],
])('%s in %s, on a computer set to %s, is read as %s', (name, written, locale, read) => {
  expect(codePageOf([iconv.encode(name, written)], new Set(), locale)).toBe(read);
});

test.each([
  ['Größe.c', 'utf8'],
  // Its second byte is a backslash. That the project has such a file today tells the code page.
  ['表示.c', 'cp932'],
])('a copy keeps the name %s, unmarked in %s', (name, encoding) => {
  const bytes = iconv.encode(name, encoding);
  const standIn = 'Q'.repeat(bytes.length);
  const old = TestRepo.init();
  old.commit('old', { [standIn]: 'old\n' });
  const zip = old.bytes(['archive', '--format=zip', 'HEAD']).toString('latin1');
  const file = join(tempFolder(), 'v1.zip');
  writeFileSync(file, zip.replaceAll(standIn, bytes.toString('latin1')), 'latin1');

  const repo = TestRepo.init();
  repo.commit('today', { '表示.c': 'new\n' });
  expect(run(repo, 'import', file).status).toBe('applied');
  expect(repo.git('show', `HEAD~:${name}`)).toBe('old');
});
