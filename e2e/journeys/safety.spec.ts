import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { applyPlan, button, planRow } from '../fixtures/edit-screen';
import { expect, screenshots, test } from '../fixtures/respin';
import { addHook } from '../repos/hook';
import { lines, TestRepo } from '../repos/test-repo';

test('the engine dies in the middle of Apply: the window comes back, says so, and has the draft', async ({
  respin,
  host,
}) => {
  test.skip(process.platform === 'win32');
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': lines() });
  repo.commit('wip', { 'main.c': lines({ 1: 'wip' }) });
  const before = repo.refs();
  // Once, with the refs locked, the hook ends Git and the engine that started it.
  const kill = 'rm "$0"; kill -9 $(cut -d" " -f4 /proc/$PPID/stat || ps -o ppid= -p $PPID) $PPID';
  addHook(repo, 'reference-transaction', `grep -q refs/heads/main || exit 0\n${kill}`);

  let page = await respin.open(repo.path);
  await button(page, 'Trust this repository').click();
  await expect(button(page, 'Trust this repository')).toBeHidden();
  await planRow(page, 'wip').click();
  // In a browser the engine also serves the editor's code, which must not be on its way when the engine dies.
  await expect(page.locator('.line-insert').first()).toBeAttached();
  await page.keyboard.press('d');
  await button(page, 'Review and apply').click();
  await button(page, 'Apply').click();
  await expect.poll(() => existsSync(join(repo.path, '.git', 'hooks', 'reference-transaction'))).toBe(false);
  // In a browser the engine is the server, and the user starts it again.
  if (host === 'browser') {
    await respin.close();
    page = await respin.open(repo.path);
  }

  await expect(page.getByText('It was rolled back')).toBeVisible();
  await expect(planRow(page, 'wip')).toContainText('drop');
  expect(repo.refs()).toEqual(before);
  await applyPlan(page);
  expect([repo.subjects('main'), repo.status()]).toEqual([['base'], '']);
});

test("two windows on one branch: neither's draft is lost to the other", async ({ respin, host }) => {
  test.skip(host === 'electron', 'One Respin gives a repository one window.');
  const repo = TestRepo.init();
  for (const subject of ['base', 'first', 'second']) repo.commit(subject, { [subject]: subject });
  const left = await respin.open(repo.path);
  const right = await left.context().newPage();
  await right.goto(left.url());
  await expect(planRow(right, 'second')).toBeVisible();
  await planRow(left, 'first').press('d');
  await expect
    .poll(() => readdirSync(respin.env.RESPIN_HOME, { recursive: true }).join())
    .toMatch(/drafts.\w+\.json(,|$)/);
  await planRow(right, 'second').press('d');

  await expect(right.getByText('main had another draft')).toBeVisible();
  await screenshots(right, 'other-draft');
  await button(right, 'Use that one').click();
  await expect(planRow(right, 'first')).toContainText('drop');
  await expect(planRow(right, 'second')).toContainText('pick');
});

test('as a merge tool, Respin waits though it is already open', async ({ respin }) => {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': lines() });
  repo.git('checkout', '-qb', 'topic');
  repo.commit('topic', { 'main.c': lines({ 1: 'topic' }) });
  repo.git('checkout', '-q', 'main');
  repo.commit('main', { 'main.c': lines({ 1: 'main' }) });
  repo.tries(['merge', 'topic']);
  await expect((await respin.open(repo.path)).getByRole('button').first()).toBeVisible();

  const tool = `mergetool.respin.cmd=${respin.command} mergetool -- "$BASE" "$LOCAL" "$REMOTE" "$MERGED"`;
  const args = ['-c', tool, '-c', 'mergetool.respin.trustExitCode=true', 'mergetool', '--tool=respin', '--no-prompt'];
  const { page, ended } = await respin.attach(process.env.RESPIN_GIT || 'git', args, repo.path);
  await expect(button(page, 'Cancel')).toBeVisible();
  expect(await Promise.race([ended, 'waiting'])).toBe('waiting');
  await button(page, 'Cancel').click();
  expect((await ended).code).toBe(1);
});
