import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import { choosePath } from '../fixtures/choose-path';
import { applyPlan, button, undoLast } from '../fixtures/edit-screen';
import { reach } from '../fixtures/keyboard';
import { expect, type Respin, screenshots, test } from '../fixtures/respin';

const graph = (page: Page, side: string): Locator => page.getByRole('region', { name: side, exact: true });
const text = (page: Page, words: string | RegExp): Locator => page.locator('.guide').getByText(words);

async function openPage(page: Page, name: string): Promise<void> {
  await page.getByRole('tab', { name: 'Combine' }).click();
  await page.getByRole('navigation', { name: 'Tasks' }).getByRole('button', { name: name, exact: true }).click();
}

async function choose(page: Page, field: string, name: string): Promise<void> {
  await button(page, field).click();
  await page.getByRole('combobox', { name: 'Find a branch, tag or commit' }).fill(name);
  await page.getByRole('option', { name }).first().click();
}

const picture = (page: Page, name: string): Promise<void> => screenshots(page, `combine-${name}`);

function write(folder: string, files: Record<string, string>, time = 1_400_000_000): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
    utimesSync(join(folder, name), time, time);
  }
}

let clock = 1_450_000_000;

function repository(respin: Respin, path = respin.folder()) {
  const git = (...args: string[]) => respin.git(path, ...args);
  if (!existsSync(join(path, '.git'))) respin.git('.', 'init', '-q', '-b', 'main', path);
  git('config', 'user.name', 'Bench Engineer');
  git('config', 'user.email', 'bench@example.com');
  const commit = (message: string, files: Record<string, string>) => {
    write(path, files, (clock += 86_400));
    git('add', '-A');
    const date = `${clock} +0000`;
    const env = { ...respin.env, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date };
    execFileSync(respin.env.RESPIN_GIT || 'git', ['commit', '-qm', message], { cwd: path, env });
  };
  return { path, git, commit };
}

test('an older repository and folder copies go in front, and undo takes them out', async ({ respin }) => {
  const { path, git } = repository(respin, respin.sample());
  const [refs, trees] = [git('for-each-ref', 'refs/heads', 'refs/tags'), git('log', '--first-parent', '--format=%T')];
  const root = git('rev-list', '--max-parents=0', 'HEAD');
  const names = git('ls-tree', '-r', '--name-only', root).split('\n');
  const older = repository(respin, join(respin.folder(), 'prototype'));
  older.commit('Blink an LED', { [`firmware/${names[0]}`]: 'void main(void) {}\n' });
  older.git('tag', 'v0.862');
  older.commit(
    'Drive the display',
    Object.fromEntries(names.map((name) => [`firmware/${name}`, `${git('show', `${root}:${name}`)}\n`])),
  );
  const copies = join(respin.env.HOME, 'copies');
  write(join(copies, 'panel v10'), { 'main.c': 'int version = 10;\n', 'lcd.c': '\n', '.git/HEAD': '' }, 1_410_000_000);
  write(join(copies, 'panel v9'), { 'main.c': 'int version = 9;\n' });

  const page = await respin.open(path);
  await openPage(page, 'Splice');
  await picture(page, 'start');
  const source = page.getByRole('textbox', { name: 'Folder, bundle or URL' });
  await reach(source);
  await page.keyboard.insertText(path);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('this very repository');
  await source.fill(older.path);
  await source.press('Enter');
  await expect(page.getByRole('option', { name: /Drive the display.*best match/ })).toHaveAttribute(
    'aria-selected',
    'true',
  );
  await expect(graph(page, 'After').getByText('Move the project from firmware/ to the top folder')).toBeVisible();
  await expect(text(page, /arrives as older\/v0.862/)).toBeVisible();
  expect((await new AxeBuilder({ page }).include('.combine').setLegacyMode().analyze()).violations).toEqual([]);
  await picture(page, 'splice');

  await openPage(page, 'Import copies');
  await choosePath(respin, page, copies, () => button(page, 'Add all in a folder…').click());
  const rows = () => page.getByRole('list', { name: 'Copies' }).getByRole('listitem');
  await expect(rows()).toHaveText([/panel v10.*1 added, 1 changed/, /panel v9/]);
  await expect(graph(page, 'After').getByText('panel v9')).toBeVisible();
  await text(page, 'panel v10: 1 item').click();
  await picture(page, 'import');
  await rows().first().dragTo(rows().last());
  await expect(text(page, /dates suggest another order/)).toBeVisible();
  await rows().first().getByRole('button').first().press('Alt+ArrowDown');
  await expect(rows()).toHaveText([/panel v10/, /panel v9/]);
  await applyPlan(page, async (dialog) => {
    await expect(dialog).toContainText('Import 2 folder copies');
  });
  expect(git('log', '--first-parent', '--reverse', '--format=%s').split('\n').slice(0, 4)).toEqual([
    'panel v9',
    'panel v10',
    'Blink an LED',
    'Drive the display',
  ]);
  expect(git('log', '--first-parent', '--format=%T').startsWith(trees)).toBe(true);
  await undoLast(page);
  expect([git('for-each-ref', 'refs/heads', 'refs/tags'), git('status', '--porcelain')]).toEqual([refs, '']);
});

test('compare, test merge, merge with a conflict across a restart, and fast-forward to a tag', async ({ respin }) => {
  const { path, git, commit } = repository(respin);
  commit('Start the panel', { 'adc.c': 'int samples = 1;\n' });
  git('branch', 'stable');
  git('branch', 'topic');
  commit('Average four samples', { 'adc.c': 'int samples = 4;\n' });
  git('tag', '-a', '-m', 'Release', 'v1.0');
  commit('Start on the menu', { 'menu.c': '\n' });
  git('switch', '-q', 'topic');
  commit('Average eight samples', { 'adc.c': 'int samples = 8;\n' });
  const topic = git('rev-parse', 'topic');
  let page = await respin.open(path);

  await openPage(page, 'Compare');
  await choose(page, 'Compare to', 'main');
  await expect(page.getByRole('listbox', { name: 'Only in main' }).getByRole('option')).toHaveCount(2);
  await expect(page.getByRole('listbox', { name: 'Changed files' }).getByRole('option')).toHaveCount(2);
  await picture(page, 'compare');

  await openPage(page, 'Merge');
  await choose(page, 'What to merge', 'main');
  await expect(text(page, 'This is a back merge')).toBeVisible();
  await expect(button(page, 'Use v1.0 instead')).toBeVisible();
  await picture(page, 'back-merge');
  await page.getByRole('radio', { name: 'Fast-forward only' }).click();
  await expect(text(page, 'It cannot be fast-forwarded')).toBeVisible();
  await expect(button(page, 'Review and apply')).toBeDisabled();
  await page.getByRole('radio', { name: 'Fast-forward where possible' }).click();
  const why = page.getByRole('textbox', { name: 'Why is this merged now?' });
  await why.fill('To catch up.');
  await button(page, 'Rebase instead').click();
  await page.getByRole('dialog', { name: 'Give up these edits?' }).getByRole('button', { name: 'Cancel' }).click();
  await expect(why).toHaveValue('To catch up.');
  await why.clear();
  await button(page, 'Rebase instead').click();
  await expect(page.getByRole('button', { name: /^Built on.*Start on the menu/ })).toBeVisible();
  await button(page, 'Use v1.0 instead').click();
  await expect(page.getByRole('button', { name: /^Built on.*Average four samples/ })).toBeVisible();
  await picture(page, 'rebase');
  await button(page, 'Discard plan').click();
  await openPage(page, 'Merge');
  await button(page, 'Test merge instead').click();
  await expect(page.getByRole('heading', { name: 'Test a merge into topic' })).toBeVisible();
  await button(page, 'Resolve…').click();
  await button(page, 'Use this').first().click();
  await picture(page, 'conflict');
  await button(page, 'Mark resolved').click();
  await expect(text(page, 'Every conflict is settled')).toBeVisible();
  await picture(page, 'test-merge');
  await page.getByRole('checkbox', { name: 'Save it as this new branch' }).click();
  await expect(button(page, 'Review and apply')).toBeEnabled();
  await respin.close();
  page = await respin.open(path);
  await page.getByRole('tab', { name: 'Combine' }).click();
  await expect(graph(page, 'After').getByText('test-merge/topic')).toBeVisible();
  await applyPlan(page);
  expect([git('rev-parse', 'topic'), git('log', '-1', '--format=%P', 'test-merge/topic')]).toEqual([
    topic,
    `${topic} ${git('rev-parse', 'main')}`,
  ]);

  git('switch', '-q', 'stable');
  await openPage(page, 'Merge');
  await expect(page.getByRole('heading', { name: 'Merge into stable' })).toBeVisible();
  await choose(page, 'What to merge', 'main');
  await button(page, 'Use v1.0 instead').click();
  await expect(text(page, 'Unsigned tag')).toBeVisible();
  await expect(text(page, 'no merge commit is needed')).toBeVisible();
  await applyPlan(page);
  expect(git('rev-parse', 'stable')).toBe(git('rev-parse', 'v1.0^{}'));

  await choose(page, 'What to merge', 'main');
  await page.getByRole('radio', { name: 'Always a merge commit' }).click();
  await page.getByRole('textbox', { name: 'Why is this merged now?' }).fill('The customer needs the menu.');
  await page.getByRole('radio', { name: 'Fast-forward only' }).click();
  await expect(text(page, 'no merge commit is needed')).toBeVisible();
  await page.getByRole('radio', { name: 'Always a merge commit' }).click();
  await expect(graph(page, 'After').getByText("Merge branch 'main' into stable")).toBeVisible();
  await picture(page, 'merge');
  await applyPlan(page);
  expect(git('log', '-1', '--format=%b').trim()).toBe(
    'The customer needs the menu.\n\nBrings in 1 commit:\n  Start on the menu',
  );
  expect(git('status', '--porcelain')).toBe('');
});

test('branches, a tag, trying a commit, a rescue and the way back', async ({ respin }) => {
  const { path, git, commit } = repository(respin);
  commit('Start the panel', { 'adc.c': 'one\n' });
  commit('Average samples', { 'adc.c': 'two\n' });
  const page = await respin.open(path);
  const name = page.getByRole('textbox', { name: 'Name' });
  const does = (kind: string) => page.getByRole('radio', { name: kind }).click();
  const confirm = async (label: string, title: string) => {
    await button(page, label).click();
    await expect(page.getByText(title, { exact: true })).toBeVisible();
  };
  await openPage(page, 'Branches and tags');
  await does('New tag');
  await name.fill('v 1');
  await expect(page.getByRole('alert')).toContainText('does not allow');
  await name.fill('v1');
  await expect(graph(page, 'After').getByText('v1')).toBeVisible();
  await picture(page, 'tag');
  await confirm('Create tag', 'Create tag v1');
  await does('New branch');
  await name.fill('draft');
  await page.getByRole('checkbox', { name: /Switch/ }).uncheck();
  await button(page, 'Create branch').click();
  await expect(name).toHaveValue('');
  await does('Rename branch');
  await page.getByRole('listbox', { name: 'Branches' }).getByRole('option', { name: 'draft' }).click();
  await name.fill('spare');
  await button(page, 'Rename').click();
  await expect(name).toHaveValue('');
  expect(git('branch', '--format=%(refname:short)')).toBe('main\nspare');
  await does('Try a commit');
  await choose(page, 'Which commit', 'Start the panel');
  await button(page, 'Check it out').click();
  await expect(button(page, 'Back to main')).toBeVisible();
  commit('Try a slower clock', { 'clock.c': '\n' });

  await button(page, 'Rescue…').click();
  await expect(graph(page, 'After').getByText('rescued')).toBeVisible();
  await picture(page, 'rescue');
  await confirm('Rescue', `Rescue ${git('rev-parse', '--short=7', 'HEAD')} as rescued`);
  await openPage(page, 'Branches and tags');
  await page.getByRole('option', { name: 'main' }).click();
  await confirm('Switch', 'Switch to main');
  await does('Delete branch');
  await page.getByRole('option', { name: 'rescued' }).click();
  await expect(text(page, /rescued is not merged/)).toBeVisible();
  await picture(page, 'delete');
  await confirm('Delete', 'Delete branch rescued');
  await undoLast(page);
  expect([git('branch', '--show-current'), git('log', '-1', '--format=%s', 'rescued'), git('tag')]).toEqual([
    'main',
    'Try a slower clock',
    'v1',
  ]);
});

test('a rewrite is refused by the lease, a colleague’s work is grafted, and both are published', async ({ respin }) => {
  const { path, git, commit } = repository(respin);
  const server = respin.folder();
  respin.git(server, 'init', '-q', '--bare', '-b', 'main');
  commit('Start the panel', { 'adc.c': 'one\n', 'build/adc.o': '1' });
  commit('Average samples', { 'adc.c': 'two\n', 'build/adc.o': '2' });
  git('remote', 'add', 'origin', server);
  git('push', '-qu', 'origin', 'main');
  const theirs = respin.folder();
  respin.git(theirs, 'clone', '-q', server, '.');
  const colleague = repository(respin, theirs);
  colleague.commit('Add a menu', { 'menu.c': '\n', 'build/menu.o': '3' });
  colleague.git('push', '-q', 'origin', 'HEAD:menu');
  git('-c', `alias.respin=!${respin.command}`, 'respin', 'cleanup', '--remove', 'build/', '--yes');

  const page = await respin.open(path);
  const publish = () => button(page, 'Replace and publish').click();
  await button(page, 'Publish…').click();
  await expect(text(page, '2 commits there give way to your 2.')).toBeVisible();
  colleague.git('push', '-q', 'origin', 'main');
  await publish();
  await expect(page.getByRole('alert')).toContainText('Nothing was overwritten');
  expect(respin.git(server, 'rev-parse', 'main')).toBe(colleague.git('rev-parse', 'main'));
  colleague.git('push', '-qf', 'origin', 'HEAD^:main');
  await button(page, 'Fetch').click();
  await expect(page.getByText('Fetched origin/menu')).toBeVisible();

  await openPage(page, 'Graft');
  await button(page, 'Copy here').click();
  await expect(text(page, 'menu fits onto the new history')).toBeVisible();
  await picture(page, 'graft');
  await applyPlan(page);
  expect([git('rev-parse', 'menu^'), git('ls-tree', '--name-only', 'menu')]).toEqual([
    git('rev-parse', 'main'),
    'adc.c\nmenu.c',
  ]);

  await button(page, 'Publish…').click();
  await expect(page.getByRole('checkbox', { name: /menu/ })).toBeChecked();
  await picture(page, 'publish');
  await publish();
  await expect(page.getByRole('textbox', { name: 'Text for colleagues' })).toHaveValue(/rewritten main and menu/);
  await picture(page, 'published');
  expect(respin.git(server, 'rev-parse', 'main', 'menu')).toBe(git('rev-parse', 'main', 'menu'));
});
