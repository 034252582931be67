import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { tempFolder, TestRepo } from '../../e2e/repos/test-repo';
import { openWindow } from '../../e2e/repos/window';
import { commandLog } from '../git/run/command-log';

const ran = (command) => commandLog().filter((line) => line.includes(`git ${command}`)).length;

test('a repository that was opened ahead is used, and is shown as it is now', async () => {
  const repo = TestRepo.init();
  repo.commit('first');
  const { call } = openWindow(repo.path);
  await expect.poll(() => ran('cat-file'), { timeout: 30_000 }).toBe(1);
  const head = repo.commit('made meanwhile');
  expect((await call('repository.open', { path: repo.path })).state.head).toBe(head);
  expect(ran('rev-parse --path-format')).toBe(1);
});

test('one that the page does not ask for is closed, and one that is missing is reported', async () => {
  const [unwanted, wanted, scratch] = [TestRepo.init(), TestRepo.init(), tempFolder()];
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, scratch);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { state } = await openWindow(unwanted.path).call('repository.open', { path: wanted.path });
  expect([state.path, readdirSync(scratch).length]).toEqual([wanted.path, 1]);

  const path = `${wanted.path}-gone`;
  await expect(openWindow(path).call('repository.open', { path })).rejects.toMatchObject({ code: 'no-folder' });
});
