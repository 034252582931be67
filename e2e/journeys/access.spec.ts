import { renameSync } from 'node:fs';
import { expectAccessible, expectToFit } from '../fixtures/accessible';
import { button, planRow, planRows, summary } from '../fixtures/edit-screen';
import { applyByKeyboard, command, operate } from '../fixtures/keyboard';
import { expect, test } from '../fixtures/respin';

test('every screen is accessible and fits, with long and Chinese names, reached by keyboard', async ({ respin }) => {
  test.skip(respin.host === 'electron', 'It is the same page in both hosts.');
  test.slow();
  await expectAccessible(await respin.open(), 'welcome');
  await respin.close();
  const unbroken = 'NoSpaceToBreakAt'.repeat(7);
  const sample = respin.sample();
  const repo = `${sample}_${unbroken}`;
  renameSync(sample, repo);
  respin.git(
    repo,
    'commit',
    '--allow-empty',
    `--author=${unbroken} <long@example.com>`,
    '-m',
    `修复显示屏在低温下闪烁的问题，${'and a subject that goes on '.repeat(6)}${unbroken}`,
  );
  respin.git(repo, 'branch', '-m', `功能/前面板-with-a-very-long-name-that-nobody-would-type-twice-${unbroken}`);
  const tip = respin.git(repo, 'rev-parse', 'HEAD');
  const page = await respin.open(repo);
  const inDialog = async (title, name) => {
    await expect(page.getByRole('dialog', { name: title })).toBeVisible();
    await expectAccessible(page, name);
    await page.keyboard.press('Escape');
    await expect(page.getByRole('dialog')).toBeHidden();
  };

  await expect(page.getByRole('complementary', { name: 'What Respin found' })).toContainText(
    /\d+ generated files, .*1 fixup/,
  );
  await button(page, 'Take the tour of this sample').press('Enter');
  await planRow(page, 'adc: average eight samples').press('Alt+ArrowDown');
  await expect(page.getByRole('complementary', { name: 'Tour' })).toContainText('2 of 6');
  await expect(page.locator('.view-line').first()).toBeVisible();
  await expectAccessible(page, 'edit');
  await command(page, 'oldest conflict');
  await expect(button(page, 'Use this').first()).toBeVisible();
  await expectAccessible(page, 'conflict');
  await operate(page.getByRole('region', { name: 'Being applied' }).getByRole('button', { name: 'Use this' }));
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(planRow(page, 'adc: scale reflected power')).toBeFocused();
  await command(page, 'discard the plan');
  await page.keyboard.press('ControlOrMeta+1');
  await button(page, 'End the tour').press('Enter');

  await planRow(page, 'Debug prints').press('e');
  await expect(page.getByRole('dialog').locator('.view-line').first()).toBeVisible();
  await inDialog('Edit files', 'files');
  await expect(planRow(page, 'Debug prints')).toBeFocused();
  await command(page, 'split');
  await inDialog('Split the commit', 'split');
  await page.keyboard.press('ControlOrMeta+k');
  await inDialog('Find a command', 'palette');
  await page.keyboard.press('?');
  await inDialog('Keyboard shortcuts', 'keys');

  await planRow(page, 'Debug prints').press('d');
  await expect(summary(page)).toContainText('Final files differ');
  for (const [screen, ready] of [
    ['Clean up', 'Use these rules'],
    ['Combine', /Splice/],
    ['Review', /Debug prints/],
  ] as const) {
    await command(page, `go to ${screen}`);
    await expect(page.getByRole('tabpanel', { name: screen }).getByText(ready).first()).toBeVisible();
    await expectAccessible(page, screen);
  }
  const words = page.getByText('checked as a pull request');
  await words.hover();
  await expect(words).toHaveAttribute('title', /^pull request: /);
  await command(page, 'review and apply');
  await expect(button(page, 'Apply')).toBeEnabled();
  await expectAccessible(page, 'apply');
  await operate(button(page, 'Apply'));
  await expect(page.getByRole('dialog')).toBeHidden();

  await command(page, 'from the start');
  await operate(page.getByRole('checkbox', { name: 'board.c' }), 'Space');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(planRow(page, 'First version, LED lights up')).toBeFocused();
  await applyByKeyboard(page);
  await command(page, 'timeline');
  await expect(button(page, 'Go back to before this')).toBeVisible();
  await expectAccessible(page, 'timeline');
  await operate(button(page, 'Go back to before this'));
  await expect(button(page, 'Redo')).toHaveCount(2);
  expect(respin.git(repo, 'rev-parse', 'HEAD')).toBe(tip);

  const fits = async (name, shown) => {
    await expect(shown).toBeVisible();
    await expectToFit(page, name);
    await page.keyboard.press('Escape');
  };
  await page.getByRole('button', { name: /^Branch to edit/ }).press('Enter');
  await fits('branch menu', page.getByRole('menu'));
  await command(page, 'go to Combine');
  await button(page, 'Compare').press('Enter');
  await button(page, 'Compare to').press('Enter');
  await fits('commit picker', page.getByRole('option', { name: 'devel' }));
  await command(page, 'go to Edit');
  await planRows(page).filter({ hasText: 'and a subject that goes on' }).press('Shift');
  await fits('long author', page.getByRole('region', { name: 'Selected commit' }).getByText(unbroken, { exact: true }));
  respin.git(repo, 'switch', '--detach');
  await fits('no branch', page.getByRole('button', { name: /^Back to 功能/ }));
  await command(page, 'recent repositories');
  await fits('recent', page.getByRole('list', { name: 'Recent repositories' }));
});

test('a search field is worked from the keyboard, and leaving it chooses nothing', async ({ respin }) => {
  const page = await respin.open(respin.sample());
  await expect(summary(page)).toContainText('changes nothing');
  await page.keyboard.press('ControlOrMeta+k');
  const field = page.getByRole('combobox', { name: 'Type what you want to do' });
  const chosen = page.getByRole('option', { selected: true }).and(page.locator('.menu-item'));
  await expect(field).toBeFocused();
  await page.keyboard.press('ArrowDown');
  await expect(chosen).toHaveText((await page.getByRole('dialog').getByRole('option').nth(1).textContent())!);
  await page.keyboard.type('imelie');
  await expect(page.getByText('Nothing matches.')).toBeVisible();
  for (const key of ['ArrowLeft', 'n', 'Home', 'T']) await page.keyboard.press(key);
  await expect(field).toHaveValue('Timeline');
  await page.keyboard.press('Tab');
  await field.click();
  await expect(chosen).toContainText('Timeline');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('tab', { name: 'Timeline' })).toHaveAttribute('aria-selected', 'true');
});
