import type { Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, screenshots, test } from '../fixtures/respin';
import { lines, TestRepo } from '../repos/test-repo';

const git = process.env.RESPIN_GIT || 'git';
const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
const pane = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const hunk = (page: Page, name: string, number: number) =>
  pane(page, name).getByRole('group', { name: `Conflict ${number}` });
const use = (page: Page, name: string, number = 1) =>
  hunk(page, name, number).getByRole('button', { name: 'Use this' }).click();

/** Windows-1252 with CRLF, but for one LF line. */
function adc(read: string, sleep: string, gain = '1'): Buffer {
  const text = `// Reads at 25 °C\n#define GAIN ${gain}\n\nuint16_t read_reflected(void) {\n    select_channel(AN1);\n${read}\n}\n\nvoid adc_sleep(void) {\n    ${sleep}\n}\n`;
  return Buffer.from(`${text.replaceAll('\n', '\r\n')}// The end\n`, 'latin1');
}
const average =
  '    uint16_t sum = 0;\n    for (uint8_t i = 0; i < 8; i++)\n        sum += adc_read();\n    return scale(sum / 8);';

function diverged(): TestRepo {
  const repo = TestRepo.init();
  repo.commit('Add the ADC', { 'adc.c': adc('    return scale(adc_read());', 'power_down(ADC, 10);') });
  repo.git('branch', 'topic');
  repo.commit('Testing serial', { 'adc.c': adc('    return adc_read();', 'power_down(ADC1, 10);', '2') });
  repo.git('checkout', '-q', 'topic');
  repo.commit('Add notes', { notes: 'notes\n' });
  repo.commit('adc: average eight samples', { 'adc.c': adc(average, 'power_down(ADC, 20);') });
  repo.commit('Add a manual', { manual: 'manual\n' });
  return repo;
}

const onDisk = (repo: TestRepo) => readFileSync(join(repo.path, 'adc.c')).toString('latin1');

test('a rebase left by a terminal is resolved across a restart, and no other byte changes', async ({ respin }) => {
  const repo = diverged();
  repo.tries(['rebase', 'main']);
  let page = await respin.open(repo.path);
  const around = page.locator('.header, .findings, .footer').filter({ visible: true });
  await expect(page.getByText('step 2 of 3')).toBeVisible();
  await screenshots(page, 'under-way');
  await button(page, 'More').click();
  await page.getByRole('menuitem', { name: /Keep the progress/ }).click();
  await button(page, 'Make the branch').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  expect(repo.id('progress')).toBe(repo.id('HEAD'));
  await expect(around).toHaveCount(3);
  await button(page, 'Resolve conflicts…').click();
  await expect(page.getByText('1 change merged for you · 2 to decide')).toBeVisible();
  await expect(around).toHaveCount(0);
  await expect(button(page, 'Encoding: Windows-1252')).toBeVisible();
  await expect(hunk(page, 'Already in place', 1)).toContainText('last changed in “Testing serial”');
  await screenshots(page, 'conflict');

  await use(page, 'Already in place');
  await use(page, 'Being applied');
  await pane(page, 'Result').getByText('select_channel').click();
  await page.keyboard.press('End');
  await page.keyboard.type('\n// Ω');
  await page.keyboard.press('ControlOrMeta+z');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(hunk(page, 'Result', 1)).toContainText('Already in place');
  await page.keyboard.press('ControlOrMeta+y');
  await page.keyboard.press('ControlOrMeta+y');
  await button(page, 'Resolve simple conflicts').click();
  await expect(pane(page, 'Result')).toContainText(/power_down\(ADC1,\s20\)/);
  await expect(button(page, 'Mark resolved')).toBeDisabled();
  await screenshots(page, 'conflict-suggested');
  await button(page, 'Accept').click();
  await button(page, 'Mark resolved').click();
  await expect(page.getByText('Line 6 has the character “Ω”')).toBeVisible();

  await respin.close();
  page = await respin.open(repo.path);
  await button(page, 'Resolve conflicts…').click();
  await pane(page, 'Result').getByText('Ω').click();
  await page.keyboard.press('End');
  await page.keyboard.press('Backspace');
  await page.keyboard.type('µ');
  await button(page, 'Mark resolved').click();
  await button(page, 'Continue').click();
  await expect(page.getByText('The rebase is finished.')).toBeVisible();
  await expect(button(page, 'Review and apply')).toBeVisible();
  expect(onDisk(repo)).toBe(adc(`    // µ\n${average}`, 'power_down(ADC1, 20);', '2').toString('latin1'));
  expect([repo.subjects().length, repo.status()]).toEqual([5, '']);
});

test('swapped commits ask once, and then finish as the original did', async ({ respin }) => {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines({}, 400) });
  repo.git('checkout', '-q', '-b', 'topic');
  repo.commit('first', { f: lines({ 200: 'first' }, 400) });
  repo.commit('second', { f: lines({ 200: 'second' }, 400) });
  const page = await respin.open(repo.path);
  await page.getByRole('list', { name: 'Plan' }).getByText('second', { exact: true }).click();
  await page.keyboard.press('Alt+ArrowDown');
  await button(page, 'Resolve…').first().click();
  await expect(page.getByText('This commit builds on a change made by first')).toBeVisible();
  await expect(pane(page, 'Result')).toContainText(/line\s195/);
  await button(page, 'Fold unchanged lines').click();
  await expect(pane(page, 'Result')).not.toContainText(/line\s195/);
  await button(page, 'Show the original').click();
  await expect(pane(page, 'Original')).toContainText('first');
  await screenshots(page, 'conflict-folded');
  await use(page, 'Being applied');
  await button(page, 'Mark resolved').click();
  await button(page, 'Finish as the original did').click();
  await expect(button(page, 'Review and apply')).toBeEnabled();
});

test('git mergetool waits, writes nothing when cancelled, and keeps what was fixed on disk', async ({ respin }) => {
  const repo = diverged();
  repo.tries(['-c', 'merge.conflictStyle=diff3', 'merge', 'main']);
  const byHand = onDisk(repo).replace(/<{7}[^]*?>{7}.*\r\n/, '    return 0;\r\n');
  writeFileSync(join(repo.path, 'adc.c'), byHand, 'latin1');
  repo.git('config', 'mergetool.respin.cmd', `${respin.command} mergetool -- "$BASE" "$LOCAL" "$REMOTE" "$MERGED"`);
  repo.git('config', 'mergetool.respin.trustExitCode', 'true');
  const args = ['-c', 'mergetool.keepBackup=false', 'mergetool', '--tool=respin', '--no-prompt'];

  const cancelled = await respin.attach(git, args, repo.path);
  await use(cancelled.page, 'Being applied');
  await button(cancelled.page, 'Cancel').click();
  expect([(await cancelled.ended).code, onDisk(repo)]).toEqual([1, byHand]);

  const { page, ended } = await respin.attach(git, args, repo.path);
  await use(page, 'Already in place');
  await button(page, 'Mark resolved').click();
  await expect(page.getByText('Git has taken over again')).toBeVisible();
  expect((await ended).code).toBe(0);
  expect([onDisk(repo), repo.status()]).toEqual([
    adc('    return 0;', 'power_down(ADC, 20);', '2').toString('latin1'),
    'M  adc.c',
  ]);
});

test('git rebase -i takes its list from the window', async ({ respin }) => {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines() });
  for (const name of ['one', 'two', 'three'])
    repo.commit(name, name === 'three' ? { g: 'g\n' } : { f: lines({ 5: name }) });
  repo.git('branch', 'side', 'HEAD~');
  const before = repo.refs();
  const editing = (...args: string[]) =>
    respin.attach(git, ['-c', `sequence.editor=${respin.command} edit-todo`, 'rebase', ...args], repo.path);
  const row = (page: Page, text: string) =>
    page
      .getByRole('list', { name: 'Plan' })
      .getByRole('listitem')
      .filter({ hasText: new RegExp(`\\b${text}\\b`) })
      .first();

  const cancelled = await editing('-i', 'HEAD~3');
  await row(cancelled.page, 'one').click();
  await cancelled.page.keyboard.press('d');
  await expect(row(cancelled.page, 'two')).toContainText('conflict in f');
  await screenshots(cancelled.page, 'edit-todo');
  await row(cancelled.page, 'two').getByRole('combobox').selectOption('squash');
  await cancelled.page.reload();
  await expect(cancelled.page.getByText('The first commit has none before it')).toBeVisible();
  await expect(button(cancelled.page, 'Start the rebase')).toBeDisabled();
  await screenshots(cancelled.page, 'edit-todo-stranded');
  await button(cancelled.page, 'Cancel the rebase').click();
  expect([(await cancelled.ended).code, repo.refs(), repo.git('branch', '--show-current')]).toEqual([
    1,
    before,
    'main',
  ]);

  const started = await editing('-i', '--update-refs', 'HEAD~3');
  await row(started.page, 'three').hover();
  await started.page.mouse.down();
  const top = (await row(started.page, 'one').boundingBox())!;
  await started.page.mouse.move(top.x + top.width / 2, top.y + 4, { steps: 8 });
  await started.page.mouse.up();
  await expect(started.page.getByRole('listitem').first()).toContainText('three');
  await row(started.page, 'three').getByRole('combobox').selectOption('edit');
  await button(started.page, 'Start the rebase').click();
  expect((await started.ended).code).toBe(0);

  const todo = repo.read('.git/rebase-merge/git-rebase-todo');
  const closed = await editing('--edit-todo');
  await row(closed.page, 'side').getByRole('button', { name: 'Remove this line' }).click();
  await closed.page.close();
  expect((await closed.ended).code).not.toBe(0);
  expect(repo.read('.git/rebase-merge/git-rebase-todo')).toBe(todo);

  const edited = await editing('--edit-todo');
  await row(edited.page, 'side').getByRole('button', { name: 'Remove this line' }).click();
  await button(edited.page, 'Save the list').click();
  expect((await edited.ended).code).toBe(0);
  expect(repo.respin(['rebase', '--continue']).code).toBe(0);
  expect([repo.subjects(), repo.refs()[1]]).toEqual([['base', 'three', 'one', 'two'], before[1]]);
});

test('a generated file is untracked in one click, and stays on disk', async ({ respin }) => {
  const repo = TestRepo.init();
  const generated = 'nbproject/Makefile-default.mk';
  const type = '<project><type>com.microchip.mplab.nbide.embedded.makeproject</type></project>\n';
  repo.commit('base', { 'nbproject/project.xml': type, [generated]: 'A=0\n', 'release.hex': ':00\n' });
  repo.git('checkout', '-q', '-b', 'topic');
  repo.commit('first', { [generated]: 'A=1\n', 'release.hex': ':01\n' });
  repo.commit('second', { [generated]: 'A=2\n', 'release.hex': ':02\n' });
  repo.commit('third', { [generated]: 'A=3\n', 'main.c': 'int main;\n' });
  const page = await respin.open(repo.path);
  const plan = page.getByRole('list', { name: 'Plan' });
  await plan.getByText('first', { exact: true }).click();
  await page.keyboard.press('d');
  await plan.getByText('second', { exact: true }).click();
  await button(page, 'Resolve…').click();
  await button(page, 'Untrack it from here on').click();
  await expect(page.getByText('It is a firmware image')).toBeVisible();
  await page.getByRole('radio', { name: 'the commit being applied' }).last().check();
  await screenshots(page, 'conflict-whole');
  await button(page, 'Mark resolved').click();
  await button(page, 'Review and apply').click();
  await button(page, 'Apply').click();
  await expect.poll(() => repo.subjects()).toEqual(['base', 'second', 'third']);
  await expect.poll(() => repo.status()).toBe(`?? ${generated}`);
  expect([repo.read(generated), repo.read('release.hex')]).toEqual(['A=3\n', ':02\n']);
});
