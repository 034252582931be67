import type { Page } from '@playwright/test';
import { join } from 'node:path';
import { choosePath } from '../fixtures/choose-path';
import { checked, findings, openCleanup } from '../fixtures/cleanup-screen';
import { applyPlan, button, planRow, planRows } from '../fixtures/edit-screen';
import { expect, screenshots, test } from '../fixtures/respin';
import { filesUnder } from '../repos/command';
import { lines, TestRepo, type Files } from '../repos/test-repo';

const pane = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const use = (page: Page, name: string, number = 1) =>
  pane(page, name)
    .getByRole('group', { name: `Conflict ${number}` })
    .getByRole('button', { name: 'Use this' })
    .click();

function topic(base: Files, commits: Record<string, Files>): TestRepo {
  const repo = TestRepo.init();
  repo.commit('base', base);
  repo.git('checkout', '-qb', 'topic');
  for (const [subject, files] of Object.entries(commits)) repo.commit(subject, files);
  return repo;
}

function diverged(base: Files, placed: Files, applied: Files): TestRepo {
  const repo = topic(base, { applied });
  repo.git('checkout', '-q', 'main');
  repo.commit('placed', placed);
  repo.git('checkout', '-q', 'topic');
  return repo;
}

async function buildOn(page: Page, how: string, commit: string): Promise<void> {
  await page.getByRole('button', { name: /^Built on/ }).click();
  await page.getByRole('radio', { name: how }).click();
  await page.getByRole('dialog').getByRole('option', { name: commit }).first().click();
}

test('what was typed into a plan stays, or its loss is agreed to or told', async ({ respin }) => {
  const repo = topic({ f: lines() }, { one: { f: lines({ 2: 'one' }) }, two: { g: lines() }, three: { h: 'h\n' } });
  repo.git('tag', 'v2', 'HEAD~');
  const page = await respin.open(repo.path);
  const message = page.getByRole('textbox', { name: 'Commit message' });
  await planRow(page, 'one').click();
  await message.click();
  await page.keyboard.press('ControlOrMeta+End');
  for (let letters = 3; letters; letters--) await page.keyboard.press('Backspace');
  await expect(planRow(page, 'one')).toBeVisible();
  await page.keyboard.type('Set the gain');
  await planRow(page, 'Set the gain').click();
  await page.keyboard.press('p');
  await expect(button(page, 'Take the edits back')).toBeVisible();
  await screenshots(page, 'picked');

  await buildOn(page, 'Start after…', 'v2');
  const question = page.getByRole('dialog', { name: 'Give up these edits?' });
  await expect(question).toContainText('“one”: its new message');
  await screenshots(page, 'lost-edits');
  await button(page, 'Cancel').click();

  await planRow(page, 'three').click();
  await page.keyboard.press('d');
  await expect(planRow(page, 'three')).toContainText(/drop/i);
  repo.write({ h: 'a day of work\n' });
  repo.git('commit', '-qa', '--amend', '--no-edit');
  await expect(page.getByText('“three”: dropping it')).toBeVisible();
  await screenshots(page, 'amended-outside');

  repo.write({ g: lines({ 9: 'staged' }) });
  repo.git('add', 'g');
  repo.write({ f: lines({ 2: 'unstaged' }) });
  await page.reload();
  await page.getByText('Uncommitted changes').first().click();
  await expect(page.getByRole('radio', { name: 'Staged' })).toBeVisible();
  await screenshots(page, 'uncommitted');
  await button(page, 'Absorb…').first().click();
  await screenshots(page, 'absorb-all');
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^Absorb/ })
    .click();
  await applyPlan(page);
  expect([repo.subjects(), repo.status()]).toEqual([['base', 'Set the gain', 'two', 'three'], '']);
  expect([repo.git('show', 'HEAD~2:f'), repo.read('h')]).toEqual([lines({ 2: 'unstaged' }).trim(), 'a day of work\n']);
});

test('a split of a squash starts from the typed message, and its second part has its own', async ({ respin }) => {
  const repo = topic({ f: lines() }, { one: { a: 'a\n', b: 'b\n' }, two: { c: 'c\n' } });
  const page = await respin.open(repo.path);
  await planRow(page, 'two').click();
  await page.keyboard.press('s');
  await planRow(page, 'one').click();
  await page.getByRole('textbox', { name: 'Commit message' }).fill('Both');
  await page.getByRole('button', { name: /^Split/ }).click();
  const messages = page.getByRole('dialog').getByRole('textbox');
  await expect(messages.first()).toHaveValue('Both');
  await expect(messages.last()).toHaveValue('');
});

test('Clean up keeps its ticks through a reload and a new commit', async ({ respin }) => {
  const repo = new TestRepo(respin.sample());
  const page = await respin.open(repo.path);
  await openCleanup(page);
  const listing = findings(page).getByRole('checkbox', { name: 'panel0861.lst' });
  const oneName = findings(page).getByRole('checkbox', { name: 'panel0861.c and panel0862.c' });
  await listing.uncheck();
  await oneName.check();
  await checked(page);
  respin.git(repo.path, 'commit', '-q', '--allow-empty', '-m', 'Meanwhile');
  await page.reload();
  await openCleanup(page);
  await expect(listing).not.toBeChecked();
  await expect(oneName).toBeChecked();
});

test('a name, the content and a deletion are each decided on what they show', async ({ respin }) => {
  const repo = diverged(
    { 'uart.c': lines(), 'was.c': 'int gain = 1;\n' },
    { 'uart.c': null, 'serial.c': lines({ 5: 'placed' }), 'was.c': null },
    { 'uart.c': null, 'usart.c': lines({ 5: 'applied' }), 'was.c': 'int gain = 2;\n' },
  );
  const page = await respin.open(repo.path);
  await buildOn(page, 'Move onto…', 'main');
  await planRows(page).first().click();
  await button(page, 'Resolve…').first().click();
  await page.getByRole('radio', { name: 'Call it usart.c' }).check();
  await button(page, 'Mark resolved').click();
  await use(page, 'Being applied');
  await screenshots(page, 'renamed-content');
  await button(page, 'Mark resolved').click();
  await expect(pane(page, 'What is in the file')).toContainText(/gain\s=\s2/);
  await screenshots(page, 'keep-or-delete');
  await page.getByRole('radio', { name: 'Delete the file' }).check();
  await button(page, 'Mark resolved').click();
  await applyPlan(page);
  expect(filesUnder(repo.path)).toEqual({ 'usart.c': lines({ 5: 'applied' }) });
});

test('an earlier answer says that it is one, and starting again takes the tick away', async ({ respin }) => {
  const repo = diverged({ f: lines() }, { f: lines({ 5: 'placed' }) }, { f: lines({ 5: 'applied' }) });
  repo.git('checkout', '-qb', 'later', 'main');
  repo.commit('more', { f: lines({ 5: 'placed', 18: 'more' }) });
  repo.git('checkout', '-q', 'topic');
  const page = await respin.open(repo.path);
  await buildOn(page, 'Move onto…', 'main');
  await planRows(page).first().click();
  await button(page, 'Resolve…').first().click();
  await use(page, 'Being applied');
  await button(page, 'Mark resolved').click();
  await buildOn(page, 'Move onto…', 'later');
  await expect(page.getByText('An answer that you gave earlier')).toBeVisible();
  await page.getByRole('button', { name: /^Change/ }).click();
  await expect(page.getByText('Settled by an answer that you gave earlier')).toBeVisible();
  await screenshots(page, 'earlier-answer');
  await button(page, 'Start this file again').click();
  await expect(page.getByText('Settled by an answer')).toBeHidden();
  await expect(button(page, 'Mark resolved')).toBeDisabled();
  await expect(page.getByText(/1 to decide/).first()).toBeVisible();
});

test('in Git’s own rebase, work here and on disk survives the other, and a reword is asked for', async ({ respin }) => {
  const side = (name: string) => ({ f: lines({ 3: name, 10: name, 17: name }) });
  const repo = diverged({ f: lines() }, side('placed'), side('applied'));
  repo.tries(['rebase', '-i', 'main'], { GIT_SEQUENCE_EDITOR: 'sed -i.old s/^pick/reword/' });
  const page = await respin.open(repo.path);
  await button(page, 'Resolve conflicts…').click();
  await use(page, 'Being applied', 1);
  await use(page, 'Already in place', 2);
  const byHand = repo.read('f').replace(/(?<=line 16\n)<{7}[^]*?>{7}.*\n/, 'by hand\n');
  repo.write({ f: byHand });
  await use(page, 'Being applied', 3);
  await button(page, 'Mark resolved').click();
  await expect(page.getByText('Another program changed f')).toBeVisible();
  await screenshots(page, 'changed-on-disk');
  await button(page, 'Back').click();
  await button(page, 'Resolve conflicts…').click();
  await expect(button(page, 'Use my work here instead')).toBeVisible();
  await screenshots(page, 'saved-outside');
  await button(page, 'Mark resolved').click();
  await button(page, 'Reword and continue…').click();
  await page.getByRole('dialog').getByRole('textbox').fill('Reworded');
  await screenshots(page, 'reword');
  await button(page, 'Continue').click();
  await expect(page.getByText('The rebase is finished.')).toBeVisible();
  expect([repo.subjects().at(-1), repo.read('f')]).toEqual([
    'Reworded',
    lines({ 3: 'applied', 10: 'placed', 17: 'by hand' }),
  ]);

  await page.getByRole('tab', { name: 'Timeline' }).click();
  const copies = new TestRepo(join(respin.env.HOME, 'copies'));
  copies.write({ '.keep': '' });
  await screenshots(page, 'kept-copy');
  await choosePath(respin, page, copies.path, () => button(page, 'Save the copy…').click());
  await expect.poll(() => Object.values(filesUnder(copies.path))).toContain(byHand);
  await button(page, 'Free disk space…').click();
  await expect(page.getByRole('dialog')).toContainText('copy of 1 uncommitted file is deleted');
});
