import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandLog, forBugReport } from './command-log';
import { Git } from './git';

test.each([
  ['https://user:secret@example.com/a.git', 'https://***@example.com/a.git'],
  ['--url=https://user:s@e/c ret@example.com/a.git', '--url=https://***@example.com/a.git'],
  ['https://example.com/a.git?token=secret', 'https://example.com/a.git?***'],
  ['https://example.com/a.git?token=a@secret', 'https://***'],
  ['main@{upstream}', 'main@{upstream}'],
  [join(homedir(), 'panel'), join('~', 'panel')],
])('%s is logged as %s', (given, logged) => {
  expect(forBugReport(given)).toBe(logged);
});

test('each run of Git is logged with its outcome, and without its secrets', async () => {
  await (await Git.at(tmpdir())).run(['check-ref-format', 'https://secret@example.com/a b'], { expect: [1] });
  expect(commandLog().at(-1)).toMatch(/ git check-ref-format "https:\/\/\*\*\*@example.com\/a b" \(exit 1, \d+ ms\)$/);
});
