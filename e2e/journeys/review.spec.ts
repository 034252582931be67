import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { choosePath } from '../fixtures/choose-path';
import { applyPlan, button, dragOver, planRow, release, summary } from '../fixtures/edit-screen';
import { operate } from '../fixtures/keyboard';
import { expect, test } from '../fixtures/respin';

const centred = 'lcd: add centred text';
const banner = 'Show firmware version at boot';
const hasCompiler = ['make', 'cc'].every((tool) => spawnSync(tool, ['--version']).status === 0);

const row = (page: Page, side: 'Old' | 'New', subject: string) =>
  page
    .getByRole('listbox', { name: `${side} history` })
    .getByRole('option')
    .filter({ has: page.getByText(subject, { exact: true }) });

test('a reorder breaks the build of a middle commit, and the offered squash repairs it', async ({ respin }) => {
  test.skip(!hasCompiler, 'needs make and a C compiler');
  const repo = respin.sample();
  const git = (...args) => respin.git(repo, ...args);
  git('branch', 'released', 'v0.862');
  git('branch', '--set-upstream-to=released');
  const page = await respin.open(repo);
  await expect(summary(page)).toContainText('changes nothing');
  await dragOver(page, planRow(page, banner), planRow(page, centred), 'below');
  await release(page);
  await expect(summary(page)).toContainText('Final files are identical');

  await page.getByRole('tab', { name: 'Review' }).click();
  await expect(page.getByRole('status', { name: 'Final files' })).toContainText('Final files are identical');
  await expect(page.getByRole('listbox', { name: 'New history' }).getByText('moved')).toHaveCount(1);
  const command = page.getByRole('textbox', { name: 'Build command' });
  await button(page, 'Suggest').click();
  await page.getByRole('menuitem', { name: /^MPLAB X/ }).click();
  await expect(command).toHaveValue(/^prjMakefilesGenerator/);
  await button(page, 'Suggest').click();
  await page.getByRole('menuitem', { name: /^Make/ }).click();
  await button(page, 'Build options').click();
  await page.getByRole('textbox', { name: 'Output file' }).fill('build/host/panel');
  await operate(button(page, 'Build'));
  const results = page.getByRole('status', { name: 'Build results' });
  await expect(button(page, 'Build again')).toBeVisible({ timeout: 60_000 });
  await expect(results).toContainText('1 commit does not build');
  await expect(row(page, 'New', banner)).toContainText('fails');
  await expect(row(page, 'New', centred)).toContainText(/[\d,]+ B.*builds/);
  await expect(results).toContainText('the same image');

  await page.getByRole('tab', { name: 'Edit' }).click();
  await planRow(page, banner).getByText('fails').click();
  await expect(page.getByRole('log', { name: 'Build log' })).toContainText(/error.*implicit.*lcd_/);
  await button(page, 'Squash them').click();
  await expect(results).toContainText('Every commit builds');
  await expect(row(page, 'New', banner)).toContainText(/squashed.*builds/);

  const checks = page.getByRole('region', { name: 'Is it ready to send?' });
  for (const fix of ['Join them', 'Join to the older commit']) await button(page, fix).click();
  await expect(row(page, 'New', 'menu: add backlight setting')).toContainText('squashed');
  await expect(checks.getByRole('group', { name: 'Unfinished commits' })).toBeHidden();

  await applyPlan(page, (dialog) => dialog.getByRole('checkbox', { name: /Keep the old history/ }).check());
  expect(git('rev-list', '--count', 'master')).toBe(String(Number(git('rev-list', '--count', 'was/master')) - 3));
  expect(git('status', '--porcelain')).toBe('');
  await page.getByRole('button', { name: /^Compare with/ }).click();
  await page.getByRole('menuitem', { name: /^was\/master/ }).click();
  await expect(row(page, 'Old', centred)).toBeVisible();
  await row(page, 'New', banner).click();
  await expect(row(page, 'New', banner)).toContainText('squashed');
  await expect(page.getByRole('group', { name: 'How the commit differs' })).toContainText('now adds');
});

test('a command in a saved plan runs only once the user has agreed, and a failure holds Apply back', async ({
  respin,
}) => {
  const repo = respin.sample();
  const tip = respin.git(repo, 'rev-parse', 'master');
  const [saved, todo, trace] = ['plan.json', 'todo', 'trace'].map((name) => join(respin.env.HOME, name));
  writeFileSync(trace, '');
  writeFileSync(todo, `pick ${tip}\n`);
  const args = `rebase --todo "${todo}" --dry-run --save-plan "${saved}" HEAD~2`;
  spawnSync(`${respin.command} ${args}`, { cwd: repo, env: respin.env, shell: true });
  const plan = JSON.parse(readFileSync(saved, 'utf8'));
  plan.steps.at(-1).exec = [`echo ran>> "${trace}" && exit 3`];
  writeFileSync(saved, JSON.stringify(plan));

  const page = await respin.open(repo);

  await page.getByRole('button', { name: 'front-panel' }).click();
  await choosePath(respin, page, saved, () => page.getByRole('menuitem', { name: /Open a saved plan/ }).click());
  await button(page, 'Review and apply').click();
  const commands = page.getByRole('region', { name: 'Commands' });
  await expect(commands).toContainText('exit 3');
  expect(readFileSync(trace, 'utf8')).toBe('');
  await button(page, 'Run these commands').click();
  await expect(commands).toContainText('exit code 3');
  await expect(button(page, 'Apply')).toBeDisabled();
  expect(readFileSync(trace, 'utf8')).toContain('ran');
  await button(page, 'Remove them from the plan').click();
  await button(page, 'Apply').click();
  await expect.poll(() => respin.git(repo, 'rev-parse', 'master')).not.toBe(tip);
});
