import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../../../e2e/repos/test-repo';
import { cmdFinds } from './cmd-finds';

test('a missing program is told from one that failed', () => {
  const [cwd, PATH] = [tempFolder(), tempFolder()];
  writeFileSync(join(cwd, 'my build.BAT'), '');
  writeFileSync(join(PATH, 'make.EXE'), '');
  const missing = ['xc8 main.c', '"no such.exe" all', 'set-up && make'];
  const others = ['make all', '@make>log', '"my build" x', 'exit 1', 'cd fw && xc8', '%CC% main.c'];
  expect([...missing, ...others].filter((command) => !cmdFinds(command, cwd, { PATH }))).toEqual(missing);
});
