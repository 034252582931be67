import { applyPlan, button, planRow, summary } from '../fixtures/edit-screen';
import { expect, test } from '../fixtures/respin';
import { screenshots } from '../fixtures/screenshots';
import { TestRepo } from '../repos/test-repo';

test('flatten a merge that has edits of its own, sign off and keep the dates', async ({ respin }) => {
  const repo = TestRepo.init();
  repo.commit('base', { 'app.c': 'app\n' });
  repo.git('checkout', '-qb', 'side');
  repo.commit('uart: take a baud rate', { 'uart.h': 'uart\n' });
  repo.git('checkout', '-qb', 'topic', 'main');
  repo.commit('log: open the port', { 'log.c': 'open(1);\n' });
  repo.git('merge', '-q', '--no-commit', 'side');
  repo.commit('Take in the UART', { 'log.c': 'open(1, BAUD);\n' });
  const tree = repo.id('HEAD^{tree}');

  const page = await respin.open(repo.path);
  const choose = async (name: RegExp) => {
    await button(page, 'More for the whole plan').click();
    await page.getByRole('menuitem', { name }).click();
  };
  await choose(/^Flatten the merges/);
  await expect(planRow(page, 'Keep the changes made in "Take in the UART"')).toBeVisible();
  await choose(/^Sign off/);
  await choose(/^Commit as of when written/);
  await expect(summary(page)).toContainText('Final files are identical');
  await button(page, 'More for the whole plan').click();
  await expect(page.getByRole('menuitem', { name: /^Sign off/ })).toHaveAttribute('aria-current', 'true');
  await screenshots(page, 'plan-options');
  await page.keyboard.press('Escape');
  await applyPlan(page, (dialog) => expect(dialog).toContainText('sign off'));

  expect(repo.id('HEAD^{tree}')).toBe(tree);
  expect(repo.git('log', '--format=%cd', 'main..')).toBe(repo.git('log', '--format=%ad', 'main..'));
  expect(repo.subjects('--no-merges', '--grep=^Signed-off-by: Test User', 'main..')).toHaveLength(3);
});
