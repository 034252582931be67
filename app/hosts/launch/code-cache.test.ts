import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { packageRoot } from '../../system/package-root';

test('a command leaves its compiled code, unless it is a dry run, and works when that is damaged', () => {
  const [copy, repo] = [tempFolder(), TestRepo.init()];
  const filter = (path) => !path.endsWith('.cache');
  for (const path of ['package.json', 'dist/respin.cjs', 'dist/chunks'])
    cpSync(join(packageRoot(), path), join(copy, path), { recursive: true, filter });
  const chunks = join(copy, 'dist', 'chunks');
  const caches = () => readdirSync(chunks).flatMap((name) => (filter(name) ? [] : join(chunks, name)));
  const log = (...args) =>
    String(execFileSync(process.execPath, [join(copy, 'dist', 'respin.cjs'), 'log', ...args], { cwd: repo.path }));

  const said = log('--dry-run');
  expect([said, caches()]).toEqual([expect.stringContaining('has not changed'), []]);
  expect(log()).toBe(said);
  expect(caches().length).toBeGreaterThan(3);
  expect(log()).toBe(said);
  for (const file of caches()) truncateSync(file, statSync(file).size >> 1);
  expect(log()).toBe(said);
});
