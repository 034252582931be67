import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { expectAccessible } from '../fixtures/accessible';
import { choosePath } from '../fixtures/choose-path';
import { applyPlan, button, dragOver, planRow, planRows, release, summary } from '../fixtures/edit-screen';
import { expect, screenshots, test } from '../fixtures/respin';
import { holdCalls } from '../fixtures/slow-engine';
import { TestRepo } from '../repos/test-repo';

const menuItem = (page: Page, name: string | RegExp) => page.getByRole('menuitem', { name }).click();
const details = (page: Page) => page.getByRole('region', { name: 'Selected commit' });

/** main has a to f, each with a file of its own. Only f is after its upstream, so the plan starts with that alone. */
function letters(): TestRepo {
  const repo = TestRepo.init();
  for (const name of 'abcdef') repo.commit(name, { [`${name}.c`]: `${name}\n` });
  repo.git('branch', 'released', 'HEAD~');
  repo.git('branch', '--set-upstream-to=released');
  return repo;
}

test('any commit is edited at once, a selection becomes one commit, and a drop onto a row squashes', async ({
  respin,
}) => {
  const repo = letters();
  const tree = repo.git('rev-parse', 'HEAD^{tree}');
  const page = await respin.open(repo.path);
  await expect(summary(page)).toContainText('1 commit');
  await planRow(page, 'e').click();
  const message = page.getByRole('textbox', { name: 'Commit message' });
  await message.click();
  await expect(message).toBeEditable();
  await expect(message).toBeFocused();
  await expect(summary(page)).toContainText(/2 commits.*changes nothing/);
  await page.keyboard.press('Escape');
  await page.keyboard.press('ArrowDown');
  await planRow(page, 'c').click();
  await planRow(page, 'e').click({ modifiers: ['ControlOrMeta'] });
  await expect(details(page).getByRole('option')).toHaveText([/c\.c/, /e\.c/]);
  await screenshots(page, 'list-several');
  await page.keyboard.press('s');
  await expect(planRow(page, 'c')).toContainText('2 commits joined');
  await expect(message).toHaveValue('c\n\ne');

  await dragOver(page, planRow(page, 'f'), planRow(page, 'a'));
  await expect(page.getByText('squashes into this commit', { exact: true })).toBeVisible();
  await release(page);
  await planRow(page, 'b').click();
  await page.getByRole('textbox', { name: 'Commit message' }).fill('bee');
  await planRow(page, 'd').click({ button: 'right' });
  await screenshots(page, 'list-menu');
  await menuItem(page, /^Author, date/);
  await page.getByRole('dialog').getByLabel('Name').fill('Another');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(planRow(page, 'd')).toContainText(/new author.*Another/);
  await screenshots(page, 'list-planned');
  await applyPlan(page, async (dialog) => {
    await expect(dialog.getByRole('region', { name: 'What you asked for' }).getByRole('listitem')).toHaveText([
      'Make Another the author of “d”',
      'Join “e” into “c”',
      'Reword “b” to “bee”',
      'Join “f” into “a”',
    ]);
    await expect(dialog).toContainText('goes from “f” to “d”');
    await screenshots(page, 'list-apply');
  });

  expect(repo.git('log', '--format=%s', '--name-only', '--reverse').split(/\n+/)).toEqual(
    'a a.c f.c bee b.c c c.c e.c d d.c'.split(' '),
  );
  expect(repo.git('rev-parse', 'HEAD^{tree}', 'released')).toBe(`${tree}\n${repo.git('rev-parse', 'HEAD')}`);
  await expect(planRow(page, 'd')).toHaveAttribute('aria-current', 'true');
});

test('keys that come while the plan reaches further back all count, in their order', async ({ respin }) => {
  test.skip(respin.host === 'electron', 'Calls can be held back only in a browser');
  const repo = letters();
  const page = await respin.open(repo.path);
  await planRow(page, 'f').click();
  const letThrough = await holdCalls(page, 'plan.startAt');
  for (const key of ['Alt+ArrowDown', 'Alt+ArrowDown', 'Alt+ArrowDown', 'f']) await page.keyboard.press(key);
  await letThrough();
  await expect(planRow(page, 'b')).toContainText('2 commits joined');
  await applyPlan(page);
  expect(repo.git('log', '--format=%s', '--name-only', '--reverse').split(/\n+/)).toEqual(
    'a a.c b b.c f.c c c.c d d.c e e.c'.split(' '),
  );
});

test('a choice for every commit does not reach older ones unannounced', async ({ respin }) => {
  const page = await respin.open(letters().path);
  await button(page, 'More for the whole plan').click();
  await menuItem(page, /^Date every commit today/);
  await planRow(page, 'c').click();
  await page.getByRole('textbox', { name: 'Commit message' }).click();
  await expect(page.getByText('The plan now rewrites 3 older commits')).toBeVisible();
  await screenshots(page, 'list-widened');
  await button(page, 'Leave them out').click();
  await expect(summary(page)).toContainText('1 commit');
});

test('who changed this constant, and when: search, blame, file history, and an edit at that line', async ({
  respin,
}) => {
  const repo = TestRepo.init();
  const source = (baud: number, indent = '') => `${'// header\n'.repeat(80)}${indent}#define BAUD ${baud}\nint end;\n`;
  repo.commit('start', { 'uart.c': source(9600), 'a.c': 'a\n' });
  repo.commit('faster', { 'uart.c': source(38400), 'a.c': 'b\n' });
  repo.commit('rename', { 'uart.c': null, 'serial.c': source(38400) });
  const formatted = repo.commit('format', { 'serial.c': source(38400, '  ') });
  repo.commit('ignore it', { '.git-blame-ignore-revs': `${formatted}\n` });
  const page = await respin.open(repo.path);
  await page.getByRole('searchbox', { name: 'Search the history' }).fill('BAUD');
  await page.getByRole('button', { name: /^Find changes to lines/ }).click();
  await expect(planRows(page).locator('.subject')).toHaveText(['format', 'faster', 'start']);
  await planRow(page, 'faster').click();
  await expect(details(page).getByRole('option', { selected: true })).toContainText('uart.c');
  await expect(page.locator('.found-text').last()).toBeInViewport();
  await screenshots(page, 'list-search');

  await planRow(page, 'format').click();
  await button(page, 'Diff options').click();
  await menuItem(page, 'Ignore white space');
  await expect(page.getByText('Only white space changes')).toBeVisible();
  await button(page, 'Close the search').click();

  await planRow(page, 'ignore it').click();
  await button(page, 'Browse all its files').click();
  await page.getByRole('searchbox', { name: 'Find a file' }).fill('serial');
  await button(page, 'Fill the window').click();
  await expect(planRows(page).first()).toBeHidden();
  await page.getByRole('radio', { name: 'File history' }).click();
  await expect(page.getByRole('listbox', { name: 'File history' }).getByRole('option')).toHaveText([
    /format/,
    /renamed/,
    /faster/,
    /start/,
  ]);
  await screenshots(page, 'list-file-history');
  await page.getByRole('radio', { name: 'Who wrote it' }).click();
  await page.getByRole('searchbox', { name: 'Find in this file' }).fill('baud');
  await expect(page.getByRole('region', { name: 'The line’s commit' })).toContainText('faster');
  await expectAccessible(page, 'list-blame');
  await button(page, 'Edit the line there').click();
  await expect(page.getByRole('dialog').getByText('BAUD')).toBeInViewport();
  await page.getByRole('textbox', { name: 'uart.c' }).focus();
  await page.keyboard.insertText('// fast\n');
  await expect(page.getByRole('dialog').getByText('fast', { exact: false }).last()).toBeVisible();
  await expect(page.locator('.view-line', { hasText: /^\/\/\sfast$/ })).toHaveCount(1);
  await expect(page.getByRole('dialog').locator('.line-numbers.active-line-number')).toHaveText('82');
});

test('tags and branches by a right click, commits to a new branch, and an update from the trunk', async ({
  respin,
}) => {
  const repo = letters();
  repo.git('checkout', '-qb', 'topic', 'main~2');
  for (const name of 'xyz') repo.commit(name, { [`${name}.c`]: `${name}\n` });
  const page = await respin.open(repo.path);
  const label = (name: string) => planRows(page).locator('.ref').getByText(name, { exact: true });
  await planRow(page, 'b').click({ button: 'right' });
  await menuItem(page, 'New tag here…');
  await page.getByLabel('Message, for a release').fill('First');
  await page.getByLabel('Name').fill('v1');
  await page.keyboard.press('Enter');
  await expect(planRow(page, 'b')).toContainText('v1');
  await dragOver(page, label('v1'), planRow(page, 'c'));
  await release(page);
  await button(page, 'Move the tag').click();
  await expect(planRow(page, 'c')).toContainText('v1');
  expect(repo.git('tag', '--format=%(subject) %(*subject)')).toBe('First c');
  await label('v1').click({ button: 'right' });
  await menuItem(page, /^Compare with topic/);
  await expect(page.getByRole('dialog').getByRole('option')).toHaveText([/d\.c/, /x\.c/, /y\.c/, /z\.c/]);
  await screenshots(page, 'list-compare');
  await button(page, 'Close').click();
  await label('v1').click({ button: 'right' });
  await menuItem(page, 'Delete v1…');
  await button(page, 'Delete').click();
  await expect(label('v1')).toHaveCount(0);

  await expect(page.getByText('topic is 2 commits behind main')).toBeVisible();
  await planRow(page, 'y').click({ button: 'right' });
  await menuItem(page, 'Move to a new branch…');
  await page.getByLabel('Name').fill('spike');
  await page.keyboard.press('Enter');
  await expect(label('spike')).toBeVisible();
  await expect(planRow(page, 'y').last()).toContainText('moved to spike');
  await screenshots(page, 'list-new-branch');
  await button(page, 'Update from main').click();
  await expect(page.getByText(/behind main/)).toBeHidden();
  await applyPlan(page);
  expect([repo.subjects('topic').join(''), repo.subjects('spike').join(''), repo.git('tag')]).toEqual([
    'abcdefxz',
    'abcdefxy',
    '',
  ]);
});

test('a conflict names its branches and takes single lines; Review starts from what the plan changes', async ({
  respin,
}) => {
  const repo = TestRepo.init();
  repo.commit(`start, ${'with a subject that is too long '.repeat(3)}`, { f: 'top\nx\nend\n' });
  repo.git('checkout', '-qb', 'topic');
  repo.commit('mine', { f: 'top\nc\nd\nend\n' });
  repo.git('checkout', '-q', 'main');
  repo.commit('theirs', { f: 'top\na\nb\nend\n' });
  const page = await respin.open(repo.path);
  await page.getByRole('tab', { name: 'Review' }).click();
  await expect(page.getByText('Remarks on older commits')).toBeVisible();
  await expect(page.getByText(/to fix/)).toHaveCount(0);
  await screenshots(page, 'list-review');
  await page.getByRole('tab', { name: 'Edit' }).click();
  await planRow(page, 'mine').click({ button: 'right' });
  await menuItem(page, /^Copy into main/);
  await button(page, 'Resolve…').click();
  const side = (name: string) => page.getByRole('region', { name, exact: true });
  await expect(side('Already in place').locator('.ref')).toHaveText('main');
  await expect(side('Being applied').locator('.ref')).toHaveText('topic');
  await screenshots(page, 'list-conflict');
  await button(page, 'Lines…').first().click();
  for (const name of 'bc') await page.getByRole('checkbox', { name, exact: true }).check();
  await expectAccessible(page, 'list-lines');
  await button(page, 'Use 2 lines').click();
  await button(page, 'Mark resolved').click();
  await applyPlan(page);
  expect(repo.git('show', 'main:f')).toBe('top\nb\nc\nend');
});

test('a typed path may have quotes and a tilde, Enter cancels nothing, and an empty folder is no copy', async ({
  respin,
}) => {
  const repo = letters();
  const copies = new TestRepo(join(respin.env.HOME, 'copies'));
  copies.write({ 'v1/a.c': 'one\n', 'v2/a.c': 'two\n' });
  mkdirSync(join(copies.path, 'empty'));
  const page = await respin.open(repo.path);
  const choose = async (folder: string, open: () => Promise<void>) => {
    if (respin.host === 'electron') return choosePath(respin, page, join(copies.path, folder), open);
    await open();
    await page.getByRole('textbox', { name: 'Path' }).fill(`"~/copies/${folder}"`);
    await page.keyboard.press('Enter');
  };
  await button(page, 'Insert').click();
  await choose('v1', () => menuItem(page, /A commit from a folder/));
  await expect(page.getByRole('dialog').getByRole('textbox', { name: 'Message' })).toBeFocused();
  await button(page, 'Cancel').click();
  await page.getByRole('tab', { name: 'Combine' }).click();
  await page.getByRole('button', { name: /^Import/ }).click();
  await choose('', () => button(page, 'Add all in a folder…').click());
  await expect(page.getByText('Left out 1 folder')).toBeVisible();
  await applyPlan(page);
  expect(repo.subjects().slice(0, 3)).toEqual(['v1', 'v2', 'a']);
});

test('the diff options outlast a restart', async ({ respin }) => {
  const repo = letters();
  const before = await respin.open(repo.path);
  await planRow(before, 'f').click();
  await button(before, 'Diff options').click();
  await menuItem(before, 'Ignore white space');
  await expect(button(before, 'Diff options: white space ignored')).toBeVisible();
  await respin.close();
  const page = await respin.open(repo.path);
  await planRow(page, 'f').click();
  await expect(button(page, 'Diff options: white space ignored')).toBeVisible();
});

test('what is squashed into a dropped commit stays apart, and can be dropped too', async ({ respin }) => {
  const repo = letters();
  const page = await respin.open(repo.path);
  await planRow(page, 'e').click();
  await page.keyboard.press('s');
  await expect(summary(page)).toContainText('3 → 2 commits');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('d');
  await expect(page.getByText('What was squashed into it stays')).toBeVisible();
  await screenshots(page, 'list-drop-squashed');
  await button(page, 'Drop it too').click();
  await applyPlan(page);
  expect(repo.subjects()).toEqual([...'abcf']);
});
