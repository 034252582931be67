import { join } from 'node:path';
import { choosePath } from '../fixtures/choose-path';
import { applyPlan, button, dragOver, planRow, planRows, release, summary, undoLast } from '../fixtures/edit-screen';
import { expect, screenshots, test } from '../fixtures/respin';
import { lines, TestRepo } from '../repos/test-repo';

const menuItem = (page, name) => page.getByRole('menuitem', { name }).click();

test("by mouse alone, the sample's opening is repaired", async ({ respin }) => {
  const repo = respin.sample();
  const git = (...args) => respin.git(repo, ...args);
  const complete = git('rev-parse', ':/Add the MPLAB X project');
  const folder = new TestRepo(join(respin.env.HOME, 'Panel 0.860'));
  const paths = git('ls-tree', '-r', '--name-only', complete)
    .split('\n')
    .filter((path) => path !== 'panel0861.c');
  folder.write(Object.fromEntries(paths.map((path) => [path, `${git('show', `${complete}:${path}`)}\n`])));
  folder.write({
    'panel0860.c': `${git('show', `${git('rev-parse', ':/First version')}:panel0861.c`)}\n/* 0.860 */\n`,
  });
  new TestRepo(respin.env.HOME).write({ 'templates/.gitignore': '*.bak\n' });
  const page = await respin.open(repo);

  await button(page, 'Insert').click();
  await choosePath(respin, page, folder.path, () => menuItem(page, /A commit from a folder/));
  await expect(page.getByRole('dialog')).toContainText('left out as generated');
  await screenshots(page, 'folder');
  await page.getByRole('dialog').getByRole('button', { name: 'Insert' }).click();
  await expect(planRows(page).last()).toContainText('Panel 0.860');

  await button(page, 'Edit files').click();
  await choosePath(respin, page, join(respin.env.HOME, 'templates', '.gitignore'), () =>
    page.getByRole('button', { name: /Add files/ }).click(),
  );
  await expect(page.getByRole('dialog')).toContainText('*.bak');
  await page.getByRole('radio', { name: 'carry the change' }).click();
  await screenshots(page, 'files');
  await button(page, 'Done').click();

  await button(page, 'Insert').click();
  await menuItem(page, /should have been there/);
  await page.getByRole('checkbox', { name: 'swr.h' }).check();
  await expect(page.getByRole('checkbox', { name: /panel0862\.c/ })).toBeDisabled();
  await screenshots(page, 'back-fill');
  await button(page, 'Add 1 file from the start').click();
  await page.getByRole('checkbox', { name: /devel/ }).check();
  await page.getByRole('checkbox', { name: /v0\.862/ }).check();
  await screenshots(page, 'repaired');
  await applyPlan(page, (dialog) => dialog.getByRole('checkbox', { name: /Keep the old history/ }).check());

  const [first, second] = git('rev-list', '--reverse', '--topo-order', 'master').split('\n');
  const sources = [
    '.gitignore',
    'Makefile',
    'adc.c',
    'adc.h',
    'board.c',
    'board.h',
    'lcd.c',
    'lcd.h',
    'nbproject/configurations.xml',
    'nbproject/project.xml',
    'panel0860.c',
    'swr.h',
  ];
  expect(git('ls-tree', '-r', '--name-only', first).split('\n')).toEqual(sources);
  expect(git('diff', '--name-status', '-M', first, second)).toMatch(/^R\d+\tpanel0860\.c\tpanel0861\.c$/);
  expect(git('log', '--follow', '--format=%s', 'master', '--', 'panel0862.c').split('\n').at(-1)).toBe('Panel 0.860');
  expect(git('describe', 'master')).toMatch(/^v0\.862-10-/);
  expect(git('merge-base', 'devel', 'master')).toBe(git('rev-parse', 'master^{/^wip}'));
  expect(git('diff', '--name-status', 'was/master', 'master')).toBe('A\t.gitignore');
  expect(git('status', '--porcelain')).toBe('');
});

test('edit a file, split, move a piece, copy a commit in, change messages', async ({ respin }) => {
  const repo = TestRepo.init();
  const latin = (changed) => Buffer.from(lines({ 15: '/* 25\xb0C */', ...changed }).replaceAll('\n', '\r\n'), 'latin1');
  repo.commit('base', { 'main.c': lines(), 'lcd.c': latin({}) });
  repo.git('checkout', '-q', '-b', 'other');
  repo.commit('borrowed', { 'fix.c': 'fix\n' });
  repo.git('checkout', '-q', '-b', 'topic', 'main');
  repo.commit('lcd: draw', { 'lcd.c': latin({ 1: 'draw();' }) });
  repo.commit('two things', { 'main.c': lines({ 1: 'top', 10: 'stray', 20: 'bottom' }), 'adc.c': 'adc\n' });
  const page = await respin.open(repo.path);

  await planRow(page, 'lcd: draw').click();
  await page.keyboard.press('e');
  await page.getByRole('dialog').getByText('draw();').click();
  await page.keyboard.press('End');
  await page.keyboard.insertText(' // 漢');
  await expect(page.getByRole('alert').filter({ hasText: 'Windows-1252 cannot store' })).toBeVisible();
  await expect(button(page, 'Done')).toBeDisabled();
  await page.keyboard.press('Backspace');
  await page.keyboard.insertText('µs');
  await button(page, 'Done').click();

  await planRow(page, 'two things').click();
  await page.getByRole('option', { name: /main\.c/ }).click();
  await page.getByRole('radio', { name: 'Piece by piece' }).click();
  await screenshots(page, 'pieces');
  await dragOver(page, page.getByText('Line 10', { exact: true }), planRow(page, 'lcd: draw'));
  await expect(page.getByText('applies cleanly here', { exact: true })).toBeVisible();
  await release(page);
  await expect(page.getByText('Line 10', { exact: true })).toBeHidden();

  await button(page, 'Split').click();
  await page
    .getByRole('dialog')
    .getByRole('option', { name: /main\.c/ })
    .click();
  await page.getByRole('checkbox', { name: 'The piece at line 20' }).check();
  await page.getByRole('textbox', { name: 'Message of commit 2' }).fill('the other thing');
  await screenshots(page, 'split');
  await button(page, 'Split into 2 commits').click();

  await dragOver(page, planRow(page, 'borrowed'), planRow(page, 'base'), 'above');
  await expect(page.getByText('applies cleanly here', { exact: true })).toBeVisible();
  await release(page);
  await planRow(page, 'borrowed').filter({ hasText: 'added' }).click();
  await page.getByRole('checkbox', { name: /where it came from/ }).check();

  await button(page, 'More for the whole plan').click();
  await menuItem(page, /Find and replace/);
  await page.getByLabel('Find', { exact: true }).fill('thing');
  await page.getByLabel('Replace with').fill('change');
  await screenshots(page, 'replace');
  await button(page, 'Change 2 messages').click();
  await planRow(page, 'two changes').click();
  await planRow(page, 'the other change').click({ modifiers: ['Shift'] });
  await button(page, 'More for this commit').click();
  await menuItem(page, /Author, date/);
  await button(page, 'Make me the author').click();
  await page.getByLabel(/A line to add/).fill('Ticket: 7');
  await screenshots(page, 'authors');
  await button(page, 'Change').click();

  await button(page, 'More for the whole plan').click();
  await menuItem(page, /as text/);
  const todo = page.getByRole('textbox', { name: 'Todo list' });
  await expect(todo).toHaveValue(/^reword copy-1 borrowed/);
  const [borrowed, ...rest] = (await todo.inputValue()).split('\n');
  await todo.fill([...rest, borrowed].join('\n'));
  await screenshots(page, 'todo');
  await button(page, 'Use this text').click();
  await applyPlan(page);

  expect(repo.git('log', '--reverse', '--format=%an: %s|%b', 'main..').split(/\n+/)).toEqual([
    'First Author: lcd: draw|',
    'Test User: two changes|Ticket: 7',
    'Test User: the other change|Ticket: 7',
    `First Author: borrowed|(cherry picked from commit ${repo.id('other')})`,
  ]);
  expect(repo.bytes(['show', 'HEAD~3:lcd.c'])).toEqual(latin({ 1: 'draw(); // \xb5s' }));
  expect(`${repo.git('show', 'HEAD~3:main.c')}\n`).toBe(lines({ 10: 'stray' }));
  expect(`${repo.git('show', 'HEAD~2:main.c')}\n`).toBe(lines({ 1: 'top', 10: 'stray' }));
  expect(repo.status()).toBe('');
});

test('uncommitted work is absorbed and dragged into commits, and a commit is edited in an IDE', async ({ respin }) => {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': lines(), 'notes.txt': 'old\n' });
  repo.git('checkout', '-q', '-b', 'topic');
  repo.commit('top', { 'main.c': lines({ 1: 'top' }) });
  repo.commit('again', { 'main.c': lines({ 1: 'top', 2: 'again' }), 'adc.c': 'adc\n' });
  repo.write({ 'main.c': lines({ 1: 'top', 2: 'AGAIN', 15: 'loose' }), 'notes.txt': 'new\n' });
  const page = await respin.open(repo.path);
  await planRow(page, 'again').click();
  await expect(planRow(page, 'top')).toContainText('needed');

  await button(page, 'Absorb').click();
  await expect(page.getByRole('dialog')).toContainText(/line 2 goes into again.*line 15 stays uncommitted/s);
  await screenshots(page, 'absorb');
  await button(page, 'Absorb 1 change').click();
  await page.getByRole('button', { name: /Uncommitted changes/ }).click();
  await dragOver(page, page.getByRole('option', { name: /notes\.txt/ }), planRow(page, 'top'));
  await expect(page.getByText('applies cleanly here', { exact: true })).toBeVisible();
  await release(page);
  await expect(page.getByRole('button', { name: /Uncommitted changes/ })).toContainText('1 file');

  await planRow(page, 'again').click();
  await button(page, 'More for this commit').click();
  await menuItem(page, /Edit in my IDE/);
  const folder = await page.getByRole('note', { name: 'Folder of this commit' }).innerText();
  new TestRepo(folder).write({ 'adc.c': 'built and tried\n' });
  await screenshots(page, 'ide');
  await button(page, 'Take the changes back').click();
  await expect(summary(page)).toContainText('adc.c');
  new TestRepo(folder).write({ '.': null });
  await button(page, 'Remove the folder…').click();
  await expect(page.getByRole('dialog')).toContainText('cannot tell whether it holds changes');
  await button(page, 'Remove').click();
  await applyPlan(page);

  expect([repo.git('show', 'HEAD~:notes.txt'), repo.read('adc.c'), repo.status()]).toEqual([
    'new',
    'built and tried\n',
    ' M main.c',
  ]);
  expect(`${repo.git('show', 'HEAD:main.c')}\n`).toBe(lines({ 1: 'top', 2: 'AGAIN' }));
  await undoLast(page);
  expect([repo.read('main.c'), repo.status()]).toEqual([
    lines({ 1: 'top', 2: 'AGAIN', 15: 'loose' }),
    ' M main.c\n M notes.txt',
  ]);
});

test('drop, rename and untrack files; bring what a commit needs; revert, duplicate, replace, send', async ({
  respin,
}) => {
  const repo = TestRepo.init();
  repo.commit('base', {
    'main.c': lines(),
    'run.sh': 'make\n',
    'out.o': '0',
    'old.c': lines().replaceAll('line', 'old'),
  });
  repo.git('branch', 'release');
  repo.git('checkout', '-q', '-b', 'topic');
  repo.commit('fix', { 'fix.c': 'fix\n' });
  repo.commit('needed', { 'main.c': lines({ 1: 'one' }), 'out.o': '1' });
  repo.commit('needs it', { 'main.c': lines({ 1: 'two' }) });
  repo.commit('mistake', { 'wrong.c': 'wrong\n' });
  const page = await respin.open(repo.path);
  const more = async (name) => {
    await button(page, 'More for this commit').click();
    await menuItem(page, name);
  };
  const row = (subject) => planRows(page).filter({ has: page.locator('.subject').getByText(subject, { exact: true }) });

  await row('needs it').click();
  await page.keyboard.press('Alt+ArrowDown');
  await page.keyboard.press('Alt+ArrowDown');
  await expect(planRows(page).nth(3)).toContainText('conflict in main.c');
  await button(page, 'Move with what it needs').click();
  await expect(planRows(page).locator('.subject')).toHaveText(['mistake', 'fix', 'needs it', 'needed', 'base']);

  await row('needed').click();
  await button(page, 'Edit files').click();
  const onFile = async (path, name) => {
    await page.getByRole('dialog').getByRole('option', { name: path }).click({ button: 'right' });
    await menuItem(page, name);
  };
  await onFile('run.sh', /Executable/);
  await onFile('out.o', /Untrack/);
  await onFile('old.c', /Rename/);
  await page.getByLabel('Path of the file').fill('src\\new.c');
  await button(page, 'Rename').click();
  await expect(page.getByRole('heading', { name: 'src/new.c' })).toBeVisible();
  const dataTransfer = await page.evaluateHandle(() => {
    const dropped = new DataTransfer();
    dropped.items.add(new File([Uint8Array.of(0, 255, 13, 10)], 'logo.bin'));
    return dropped;
  });
  await page.getByRole('listbox', { name: 'Files', exact: true }).dispatchEvent('drop', { dataTransfer });
  await expect(page.getByRole('heading', { name: 'src/logo.bin' })).toBeVisible();
  await button(page, 'Done').click();

  await row('mistake').press('d');
  await button(page, 'Revert it instead').click();
  await row('fix').click();
  await more(/Copy to other branches/);
  await page.getByRole('checkbox', { name: 'release' }).check();
  await button(page, 'Copy to 1 branch').click();
  await expect(row('fix').filter({ hasText: 'for release' })).toHaveCount(1);
  await screenshots(page, 'sent');

  await row('needs it').click();
  await more(/Duplicate/);
  const folder = new TestRepo(join(respin.env.HOME, 'copy'));
  folder.write({ 'only.c': 'only\n' });
  await row('needs it').last().click();
  await choosePath(respin, page, folder.path, () => more(/Replace its files/));
  await button(page, 'Replace').click();
  await applyPlan(page);

  expect(repo.subjects()).toEqual(['base', 'needed', 'needs it', 'needs it', 'fix', 'mistake', 'Revert "mistake"']);
  expect(repo.git('ls-tree', '-r', '--name-only', 'HEAD~4')).toBe('only.c');
  expect(repo.git('ls-tree', '-r', '--format=%(objectmode) %(path)', 'HEAD').split('\n')).toEqual([
    '100644 fix.c',
    '100644 main.c',
    '100755 run.sh',
    '100644 src/logo.bin',
    '100644 src/new.c',
  ]);
  expect([repo.bytes(['show', 'HEAD:src/logo.bin']), repo.status(), repo.subjects('release')]).toEqual([
    Buffer.of(0, 255, 13, 10),
    '?? out.o',
    ['base', 'fix'],
  ]);
});
