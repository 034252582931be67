import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Page } from '@playwright/test';
import iconv from 'iconv-lite';
import { addRule, outcome } from '../fixtures/cleanup-screen';
import { applyPlan, button, planRow } from '../fixtures/edit-screen';
import { expect, screenshots, test } from '../fixtures/respin';
import { mplab, mplabPath, projectFile, type Settings } from '../repos/project-files';
import { TestRepo } from '../repos/test-repo';

const git = process.env.RESPIN_GIT || 'git';
const text = (changed: Partial<Settings>): string | undefined => mplab(changed)[mplabPath];
const settings = (page: Page) => page.getByRole('table', { name: 'Settings' });

test('a merge that Git stopped at is resolved setting by setting, across a restart', async ({ respin }) => {
  const repo = TestRepo.init();
  repo.commit('Start', mplab());
  repo.git('branch', 'watchdog');
  repo.commit(
    'Read the temperature',
    mplab({ files: ['main.c', 'temperature.c'], macros: ['NDEBUG', 'USE_LM75'], level: '3', own: '5' }),
  );
  repo.git('checkout', '-q', 'watchdog');
  repo.commit(
    'Lower optimisation for debugging',
    mplab({ files: ['main.c', 'wdt.c'], macros: [], includes: ['inc', '../common'], level: '1', own: '3' }),
  );
  repo.git('checkout', '-q', 'main');
  repo.tries(['merge', 'watchdog']);

  let page = await respin.open(repo.path);
  await button(page, 'Resolve conflicts…').click();
  await expect(settings(page)).toContainText('1 to decide');
  await expect(button(page, 'Mark resolved')).toBeDisabled();
  await page.getByRole('radio', { name: 'Optimisation level: 1' }).check();
  await page.getByRole('checkbox', { name: 'adds ../common' }).uncheck();
  await screenshots(page, 'project-conflict');
  await page.getByRole('radio', { name: 'Text' }).click();
  await expect(page.getByRole('region', { name: 'Result', exact: true })).toBeVisible();
  await screenshots(page, 'project-conflict-text');
  await page.getByRole('radio', { name: 'Settings' }).click();
  await expect(page.getByRole('radio', { name: 'Optimisation level: 1' })).toBeChecked();
  await respin.close();

  page = await respin.open(repo.path);
  await button(page, 'Resolve conflicts…').click();
  await expect(page.getByRole('radio', { name: 'Optimisation level: 1' })).toBeChecked();
  await button(page, 'Mark resolved').click();
  await expect(settings(page)).toBeHidden();
  expect(repo.read(mplabPath)).toBe(
    text({ files: ['main.c', 'temperature.c', 'wdt.c'], macros: ['USE_LM75'], level: '1', own: '5' }),
  );
  expect(repo.git('ls-files', '--unmerged')).toBe('');
});

test('git mergetool shows the settings, with names in the file’s own code page', async ({ respin }) => {
  const repo = TestRepo.init();
  const saved = (changed: Partial<Settings>) => ({
    'p.uvprojx': iconv.encode(projectFile('p.uvprojx', changed), 'GBK'),
  });
  repo.commit('Start', saved({}));
  repo.git('checkout', '-q', '-b', 'motor');
  repo.commit('Drive the motor', saved({ files: ['main.c', '电机驱动.c'], level: '1' }));
  repo.git('checkout', '-q', 'main');
  repo.commit('Read the temperature', saved({ files: ['main.c', '温度传感器.c'], level: '3' }));
  repo.tries(['merge', 'motor']);
  repo.git('config', 'mergetool.respin.cmd', `${respin.command} mergetool -- "$BASE" "$LOCAL" "$REMOTE" "$MERGED"`);
  repo.git('config', 'mergetool.respin.trustExitCode', 'true');

  const args = ['-c', 'mergetool.keepBackup=false', 'mergetool', '--tool=respin', '--no-prompt'];
  const { page, ended } = await respin.attach(git, args, repo.path);
  await expect(settings(page)).toContainText('电机驱动.c');
  await expect(button(page, 'Mark resolved')).toBeDisabled();
  await page.getByRole('radio', { name: 'Optimisation level: 1' }).check();
  await screenshots(page, 'project-mergetool');
  await button(page, 'Mark resolved').click();
  expect((await ended).code).toBe(0);
  expect([readFileSync(join(repo.path, 'p.uvprojx')), repo.status()]).toEqual([
    saved({ files: ['main.c', '温度传感器.c', '电机驱动.c'], level: '1' })['p.uvprojx'],
    'M  p.uvprojx',
  ]);
});

test('a change shows as settings, and one click settles a reorder, which ends with the same file', async ({
  respin,
}) => {
  const repo = TestRepo.init();
  repo.commit('Start', mplab());
  repo.commit('Trace the bus', mplab({ macros: ['NDEBUG', 'TRACE'], includes: ['inc', 'lib'] }));
  repo.commit('Optimise', mplab({ files: ['main.c', 'fast.c'], includes: ['inc', 'lib'], level: 's', own: '2' }));
  const last = repo.read(mplabPath);

  const page = await respin.open(repo.path);
  await planRow(page, 'Optimise').click();
  const changes = page.getByRole('group', { name: 'Changes to settings' });
  await expect(changes).toContainText('0 → s');
  await expect(changes).toContainText('removed TRACE');
  await screenshots(page, 'project-diff');
  await page.keyboard.press('Alt+ArrowDown');
  await expect(button(page, 'Accept all')).toBeVisible();
  await screenshots(page, 'project-offer');
  await button(page, 'Accept all').click();
  await planRow(page, 'Trace the bus').click();
  await expect(page.getByText('ends as it did in the original history')).toBeVisible();
  await applyPlan(page);
  expect([repo.subjects(), repo.read(mplabPath)]).toEqual([['Start', 'Optimise', 'Trace the bus'], last]);
});

test('the merge driver is installed from the menu, and a rename takes the project along', async ({ respin }) => {
  const repo = TestRepo.init();
  repo.commit('Start', { ...mplab(), 'main.c': '', Makefile: 'all: main.c\n' });
  const page = await respin.open(repo.path);
  await page.getByRole('button', { name: basename(repo.path) }).click();
  await page.getByRole('menuitem', { name: 'Use Respin from Git' }).click();
  await page.getByRole('checkbox', { name: 'In this repository' }).click();
  await expect(page.getByRole('checkbox', { name: 'In this repository' })).toBeChecked();
  expect(repo.git('check-attr', 'merge', mplabPath)).toContain('respin');
  await screenshots(page, 'project-driver');
  await page.keyboard.press('Escape');

  await page.getByRole('tab', { name: 'Clean up' }).click();
  const dialog = await addRule(page, 'Move or rename');
  await dialog.getByLabel('File or folder').fill('main.c');
  await dialog.getByLabel('New path').fill('app.c');
  await expect(dialog.getByRole('checkbox', { name: 'Update project files' })).toBeChecked();
  await screenshots(page, 'project-move');
  await dialog.getByLabel('New path').press('Enter');
  await expect(outcome(page)).toContainText('Makefile still mentions main.c');
  await expect(outcome(page)).not.toContainText('Each rule is carried out');
  await screenshots(page, 'project-warning');
  await button(page, 'Use these rules').click();
  await applyPlan(page);
  expect(repo.read(mplabPath)).toBe(text({ files: ['app.c'] }));
});
