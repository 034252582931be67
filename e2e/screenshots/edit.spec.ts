// Makes the pictures of the README, docs/editing.md and docs/inside-commits.md.
import { button, dragOver, planRow, release } from '../fixtures/edit-screen';
import { expect, test } from '../fixtures/respin';
import { picture, pictureAsItIs } from './picture';

test('edit', async ({ respin }) => {
  const repo = respin.sample();
  respin.git(repo, 'config', 'user.email', respin.git(repo, 'log', '-1', '--format=%ae'));
  const page = await respin.open(repo);
  await page.setViewportSize({ width: 1360, height: 680 });
  await button(page, 'Autosquash').click();
  for (const [subject, key] of [
    ['wip', 's'],
    ['Debug prints', 'd'],
  ] as const) {
    await planRow(page, subject).click();
    await page.keyboard.press(key);
  }

  await dragOver(
    page,
    planRow(page, 'adc: average eight samples'),
    planRow(page, 'adc: scale reflected power'),
    'below',
  );
  await expect(page.getByText('conflict in adc.c', { exact: true })).toBeVisible();
  await pictureAsItIs(page, 'drag', { x: 0, y: 46, width: 816, height: 480 });
  await release(page);
  await expect(button(page, 'Resolve…')).toBeVisible();
  await expect(page.locator('.line-insert').first()).toBeVisible();
  await picture(page, 'edit');

  await button(page, 'Move it back').click();
  await button(page, 'Split').click();
  await page
    .getByRole('dialog')
    .getByRole('checkbox', { name: /sum \+=/ })
    .check();
  await page.getByRole('textbox', { name: 'Message of commit 2' }).fill('adc: add up the samples');
  await picture(page, 'split', { x: 60, y: 24, width: 1240, height: 440 });
});
