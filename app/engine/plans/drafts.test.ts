import { cpSync, existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { filesUnder } from '../../../e2e/repos/command';
import { apply, openSession } from '../../../e2e/repos/engine';
import { tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { openWindow } from '../../../e2e/repos/window';
import { setAction } from '../../model/plan/edit';
import type { Plan } from '../../model/plan/schema';

const branch = 'refs/heads/main';
const original = TestRepo.init();
original.commit('base', { 'main.c': 'base\n' });
original.commit('one', { 'one.c': 'one\n' });
original.commit('two', { 'two.c': 'two\n' });

beforeEach(() => {
  vi.stubEnv('RESPIN_HOME', tempFolder());
  return () => vi.unstubAllEnvs();
});

async function windowOn(path: string) {
  const { call, connection } = openWindow();
  const { moved } = await call('repository.open', { path });
  return { call, moved, close: () => connection.close(), ...(await call('plan.open', { branch })) };
}

const dropping = (plan: Plan, n: number): Plan => setAction(plan, [plan.steps.at(n)!.id], 'drop');

async function withDraft(repo: TestRepo): Promise<Plan> {
  const { call, plan, close } = await windowOn(repo.path);
  await call('plan.keep', { plan: dropping(plan, -1) });
  await close();
  return dropping(plan, -1);
}

test('a renamed project keeps its draft and its open commit, though a clone took its old name', async () => {
  const repo = original.copy();
  const draft = await withDraft(repo);
  const step = { branch, id: draft.steps[0].id };
  const first = await windowOn(repo.path);
  const folder = await first.call('workspace.open', { ...step, commit: draft.scope.tip! });
  if (process.platform === 'win32') await first.close();

  const renamed = join(tempFolder(), 'renamed');
  renameSync(repo.path, renamed);
  await expect(first.call('repository.state', {})).rejects.toMatchObject({ code: 'no-folder' });
  cpSync(original.path, repo.path, { recursive: true });
  const bytes = filesUnder(renamed, '');
  const second = await windowOn(renamed);
  expect(second).toMatchObject({ isDraft: true, plan: draft, moved: expect.stringContaining(repo.path) });
  expect([await second.call('workspace.find', step), existsSync(join(folder, 'two.c'))]).toEqual([folder, true]);
  expect(filesUnder(renamed, '')).toEqual(bytes);
  expect(await windowOn(repo.path)).toMatchObject({ isDraft: false, moved: null });
});

test('a draft follows to another disk, but not to a copy or to another project', async () => {
  const repo = original.copy();
  const draft = await withDraft(repo);
  const copy = repo.copy();
  expect((await windowOn(copy.path)).isDraft).toBe(false);
  const moved = repo.copy();
  moved.commit('three');

  rmSync(repo.path, { recursive: true });
  const other = TestRepo.init();
  other.commit('another project');
  renameSync(other.path, repo.path);
  expect(await windowOn(repo.path)).toMatchObject({ isDraft: false, problem: null });
  const { plan } = await windowOn(moved.path);
  expect(plan.steps.slice(0, -1)).toEqual(draft.steps);
});

test("one window neither overwrites nor discards another's draft in silence", async () => {
  const { path } = original.copy();
  const [left, right] = [await windowOn(path), await windowOn(path)];
  const [mine, yours] = [dropping(left.plan, -1), dropping(right.plan, -2)];
  expect(await left.call('plan.keep', { plan: mine })).toBeNull();
  await right.call('plan.discard', { branch });
  const file = await right.call('plan.keep', { plan: yours });
  expect(await right.call('plan.load', { file: file! })).toEqual(mine);
  expect(await right.call('plan.keep', { plan: dropping(yours, -1) })).toBeNull();
  expect(await left.call('plan.keep', { plan: dropping(yours, -1) })).toBeNull();
  await left.call('plan.discard', { branch });
  expect((await right.call('plan.open', { branch })).isDraft).toBe(false);
});

test('a draft that was applied just before a crash is not offered again', async () => {
  const repo = original.copy();
  await apply(await openSession(repo), await withDraft(repo));
  expect((await windowOn(repo.path)).isDraft).toBe(false);
});
