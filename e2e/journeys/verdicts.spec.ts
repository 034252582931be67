import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { openCleanup } from '../fixtures/cleanup-screen';
import { button, planRow, summary } from '../fixtures/edit-screen';
import { expect, test, type Respin } from '../fixtures/respin';
import { screenshots } from '../fixtures/screenshots';
import { holdCalls } from '../fixtures/slow-engine';

const tab = (page: Page, name: string) => page.getByRole('tab', { name }).click();

/** Three commits after `released`. The first of them has a branch and a tag, and twelve files have CRLF. */
function project(respin: Respin): string {
  const repo = respin.folder();
  const git = (...args: string[]) => respin.git(repo, ...args);
  const commit = (subject: string, files: Record<string, string>) => {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(repo, name), text);
    git('add', '.');
    git('commit', '-qm', subject);
  };
  git('init', '-qb', 'main');
  commit('all: import', Object.fromEntries(Array.from({ length: 12 }, (_, n) => [`old${n}.c`, `int a${n};\r\n`])));
  git('branch', 'released');
  git('branch', '--set-upstream-to=released');
  commit('lcd: add', { 'lcd.c': 'lcd\n' });
  commit('adc: add', { 'adc.c': 'adc\n' });
  git('branch', 'topic');
  git('tag', 'v1');
  commit('uart: add', { 'uart.c': 'uart\n' });
  return repo;
}

test('no screen shows a verdict on the plan before', async ({ respin }) => {
  test.skip(respin.host === 'electron', 'It is the same page in both hosts.');
  const page = await respin.open(project(respin));
  const identical = page.getByText(/identical/i);
  await planRow(page, 'uart: add').press('Alt+ArrowDown');
  await expect(summary(page)).toContainText('Final files are identical');
  await tab(page, 'Review');
  await expect(page.getByText('Ready to send', { exact: true })).toBeVisible();

  const finishPreview = await holdCalls(page, 'plan.preview');
  await tab(page, 'Edit');
  await planRow(page, 'lcd: add').press('d');
  await expect(summary(page)).toBeEmpty();
  await expect(page.getByRole('img', { name: 'applies cleanly' })).toHaveCount(0);
  await tab(page, 'Review');
  await expect(page.getByText('Ready to send', { exact: true })).toHaveCount(0);
  await screenshots(page, 'review-waiting');
  await button(page, 'Review and apply').click();
  await expect(button(page, 'Apply')).toBeDisabled();
  await expect(identical).toHaveCount(0);
  await screenshots(page, 'apply-waiting');
  await finishPreview();
  await expect(page.getByRole('dialog')).toContainText('1 file differs');
  await button(page, 'Back').click();
  await expect(page.getByRole('status', { name: 'Final files' })).toContainText('1 final file differs');

  const finishComparison = await holdCalls(page, 'review.compare');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(summary(page)).toContainText('Final files are identical');
  await expect(page.getByRole('status', { name: 'Final files' })).toHaveCount(0);
  await finishComparison();
  await expect(page.getByRole('status', { name: 'Final files' })).toContainText('identical');
});

test('build results belong to their command, and a failure is not ready to send', async ({ respin }) => {
  const page = await respin.open(project(respin));
  await tab(page, 'Review');
  const command = page.getByRole('textbox', { name: 'Build command' });
  const results = page.getByRole('status', { name: 'Build results' });
  const checks = page.getByRole('region', { name: 'Is it ready to send?' });
  await command.fill('exit 0');
  await command.press('Enter');
  await expect(results).toContainText('Every commit builds');
  await expect(checks).toContainText('Ready to send');

  await command.fill('exit 3');
  await expect(results).toContainText('It runs on each commit');
  await expect(page.getByText('builds', { exact: true })).toHaveCount(0);
  await command.press('Enter');
  await expect(checks).toContainText('Not yet: 3 commits do not build');
  await screenshots(page, 'review-failed-build');
  await command.fill('exit 0');
  await expect(results).toContainText('Every commit builds');
});

test('rules beside an edit: line endings are summed up, and what moves is not said to stay', async ({ respin }) => {
  const page = await respin.open(project(respin));
  await planRow(page, 'lcd: add').press('d');
  await page.getByRole('checkbox', { name: /topic.*follows/ }).uncheck();
  await openCleanup(page);
  await button(page, 'Use these rules').click();
  await tab(page, 'Review');
  const verdict = page.getByRole('status', { name: 'Final files' });
  await expect(verdict).toContainText('12 files differ only in line endings');
  await expect(verdict).toContainText('lcd.c');
  await expect(verdict).not.toContainText('old0.c');
  await screenshots(page, 'review-line-endings');

  await button(page, 'Review and apply').click();
  const dialog = page.getByRole('dialog');
  const files = dialog.getByRole('listbox', { name: 'Changed files' });
  await expect(dialog).toContainText('12 files differ only in line endings');
  await expect(files).toContainText('lcd.c');
  await expect(files).not.toContainText('old0.c');
  await expect(dialog.getByRole('list', { name: 'Branches and tags that move' })).toContainText('topic');
  await expect(dialog.getByRole('checkbox', { name: /topic.*gets the clean-up/ })).toBeVisible();
  await expect(dialog).not.toContainText(/stays? on the old/);
  await screenshots(page, 'apply-rules');
  await button(page, 'Show them').click();
  await expect(files).toContainText('old0.c');
});
