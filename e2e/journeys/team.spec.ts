import { applyPlan, button } from '../fixtures/edit-screen';
import { expect, screenshots, test } from '../fixtures/respin';
import { crlf, pathsEver, team } from '../repos/team';
import { lines } from '../repos/test-repo';

test('a clean-up covers the server’s branches, is published, and says what is left there', async ({ respin }) => {
  const { server, ann, bob } = team();
  bob.commit('Add a menu', { 'menu.c': '' });
  bob.git('push', '-q', 'origin', 'HEAD:menu', 'HEAD:refs/pull/1/head');
  const page = await respin.open(ann.path);
  await button(page, 'Fetch').click();
  await expect(page.getByText('Fetched origin/menu')).toBeVisible();
  await page.getByRole('tab', { name: 'Clean up' }).click();
  await expect(page.getByRole('checkbox', { name: 'origin/menu' })).toBeChecked();
  await button(page, 'Use these rules').click();
  await screenshots(page, 'team-clean-up');
  await applyPlan(page);

  await button(page, 'Publish…').click();
  await expect(page.getByRole('checkbox', { name: /menu/ })).toBeChecked();
  await screenshots(page, 'team-publish');
  await button(page, 'Replace and publish').click();
  await expect(page.getByText(/refs\/pull\/1\/head: .*no push can change it/)).toBeVisible();
  await screenshots(page, 'team-published');
  expect([server.id('menu'), server.id('menu^')]).toEqual([ann.id('menu'), ann.id('main')]);
});

test('a colleague fetches, catches up through a conflict, and publishes', async ({ respin }) => {
  const { server, ann, bob } = team();
  bob.git('switch', '-qc', 'menu', 'v1');
  bob.commit('Add a menu', { 'menu.c': crlf(), 'build/menu.o': '3', 'build/flash.sh': 'flash\n' });
  bob.git('switch', '-q', 'main');
  bob.commit('Dim the display', { 'lcd.c': crlf({ 3: 'dim' }) });
  bob.write({ 'adc.c': crlf({ 5: 'unsaved work' }) });
  ann.respin(['cleanup', '--yes', '--eol', '--remove', 'build/', '--remove', 'key.pem'], respin.env);
  ann.write({ 'lcd.c': lines({ 3: 'bright' }) });
  ann.git('commit', '-qam', 'Brighten the display');
  ann.respin(['publish', '--yes'], respin.env);

  const page = await respin.open(bob.path);
  await button(page, 'Publish…').click();
  await expect(page.getByRole('checkbox', { name: /main/ })).toBeDisabled();
  await page.getByRole('tab', { name: 'Edit' }).click();
  await button(page, 'Fetch').click();
  const banner = page.getByRole('status', { name: 'Rewritten history' });
  await expect(banner).toContainText('main, menu and v1, with 2 commits');
  await screenshots(page, 'team-banner');
  await button(page, 'Catch up').click();
  await page.getByRole('checkbox', { name: /build\/flash.sh/ }).click();
  await expect(page.getByRole('checkbox', { name: /build\/flash.sh/ })).toBeChecked();
  await expect(button(page, 'Resolve…')).toBeVisible();
  await screenshots(page, 'team-catch-up');
  await button(page, 'Resolve…').click();
  await button(page, 'Use this').last().click();
  await button(page, 'Mark resolved').click();
  for (const name of ['Edit', 'Review', 'Combine']) {
    await page.getByRole('tab', { name }).click();
    await expect(button(page, 'Review and apply')).toBeEnabled();
    await screenshots(page, `team-plan-${name}`);
  }
  await applyPlan(page);
  await expect(page.getByText('Nothing to catch up with')).toBeVisible();
  expect([bob.id('main^'), bob.read('adc.c')]).toEqual([server.id('main'), crlf({ 5: 'unsaved work' })]);
  expect(pathsEver(bob, '--branches', '--tags').filter((path) => /key|build/.test(path))).toEqual(['build/flash.sh']);

  await button(page, 'Publish…').click();
  await button(page, 'Publish').click();
  await expect(page.getByText('Published main')).toBeVisible();
  expect(server.id('main')).toBe(bob.id('main'));
  await page.getByRole('tab', { name: 'Timeline' }).click();
  await page
    .getByRole('listitem')
    .filter({ hasText: 'Catch up with origin' })
    .getByRole('button', { name: 'Undo', exact: true })
    .click();
  await expect(banner).toBeVisible();
});

test('a colleague names the formatter, and their commits follow a formatted history', async ({ respin }) => {
  const { server, ann, bob } = team();
  ann.commit('Add a timer', { 'timer.c': 'limit = 1;  \ngo();  \n' });
  ann.git('push', '-q');
  bob.git('pull', '-q');
  bob.commit('Raise the limit', { 'timer.c': 'limit = 2;  \ngo();  \n' });
  ann.respin(['cleanup', '--yes', '--format', 'timer.c=git stripspace'], respin.env);
  ann.respin(['publish', '--yes'], respin.env);

  const page = await respin.open(bob.path);
  await button(page, 'Fetch').click();
  await button(page, 'Catch up').click();
  await page.getByRole('textbox', { name: 'Command' }).fill('git stripspace');
  await screenshots(page, 'team-formatter');
  await button(page, 'Run it').click();
  await expect(page.getByText('Your work fits onto the new history')).toBeVisible();
  await applyPlan(page);
  await expect(page.getByText('Nothing to catch up with')).toBeVisible();
  expect([bob.id('main^'), bob.read('timer.c')]).toEqual([server.id('main'), 'limit = 2;\ngo();\n']);
});
