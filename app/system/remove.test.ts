import { chmodSync, existsSync, mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../../e2e/repos/test-repo';
import { removeFolder } from './remove';

test('a folder goes with the read-only ones in it, and what a link leads to stays as it is', () => {
  const [folder, outside] = [join(tempFolder(), 'build'), tempFolder()];
  const sdk = join(folder, 'sdk');
  mkdirSync(sdk, { recursive: true });
  writeFileSync(join(outside, 'mine.c'), '');
  symlinkSync(outside, join(sdk, 'link'), 'junction');
  chmodSync(sdk, 0o555);
  const { mode } = statSync(outside);
  removeFolder(folder);
  expect([existsSync(folder), readdirSync(outside), statSync(outside).mode]).toEqual([false, ['mine.c'], mode]);
});
