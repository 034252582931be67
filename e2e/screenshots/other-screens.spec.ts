// Makes the pictures of docs/combine.md, docs/conflicts.md and docs/review.md.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { button, planRow, summary } from '../fixtures/edit-screen';
import { expect, test } from '../fixtures/respin';
import { picture } from './picture';

const size = { width: 1360, height: 720 };

test('conflict', async ({ respin }) => {
  const page = await respin.open(respin.sample());
  await page.setViewportSize({ ...size, height: 600 });
  await planRow(page, 'adc: average eight samples').press('Alt+ArrowDown');
  await button(page, 'Resolve…').click();
  await expect(page.getByText(/last changed in/).first()).toBeVisible();
  await picture(page, 'conflict');
});

test('combine', async ({ respin }) => {
  const repo = respin.sample();
  const root = respin.git(repo, 'rev-list', '--max-parents=0', 'HEAD');
  const older = join(respin.folder(), 'prototype');
  mkdirSync(join(older, 'firmware'), { recursive: true });
  respin.git(older, 'init', '-q', '-b', 'main');
  const source = respin.git(repo, 'show', `${root}:panel0861.c`).split('\n');
  for (const [n, subject] of ['Blink an LED', 'Set up the clock', 'Move to the new board'].entries()) {
    const lines = source.slice(0, Math.ceil((source.length * (n + 1)) / 3));
    writeFileSync(join(older, 'firmware', 'panel0861.c'), `${lines.join('\n')}\n`);
    respin.git(older, 'add', '.');
    const date = `2016-1${n}-01T12:00:00Z`;
    const env = { ...respin.env, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date };
    execFileSync('git', ['commit', '-qm', subject], { cwd: older, env });
  }
  const page = await respin.open(repo);
  await page.setViewportSize(size);
  await page.getByRole('tab', { name: 'Combine' }).click();
  const field = page.getByRole('textbox', { name: 'Folder, bundle or URL' });
  await field.fill(older);
  await field.press('Enter');
  await expect(page.getByRole('region', { name: 'After', exact: true }).getByText(/^Move the project/)).toBeVisible();
  await picture(page, 'combine');
});

test('review', async ({ respin }) => {
  const repo = respin.sample();
  respin.git(repo, 'branch', 'released', 'v0.862');
  respin.git(repo, 'branch', '--set-upstream-to=released');
  const page = await respin.open(repo);
  await page.setViewportSize(size);
  await planRow(page, 'Show firmware version at boot').press('Alt+ArrowDown');
  await expect(summary(page)).toContainText('Final files are identical');
  await page.getByRole('tab', { name: 'Review' }).click();
  await page.getByRole('textbox', { name: 'Build command' }).fill('make');
  await button(page, 'Build').click();
  await expect(button(page, 'Build again')).toBeVisible({ timeout: 90_000 });
  await page.getByRole('listbox', { name: 'New history' }).getByText('fails').click();
  await expect(page.getByRole('log', { name: 'Build log' })).toContainText('error');
  await expect(page.getByText('Checking…')).toBeHidden();
  await picture(page, 'review');
});
