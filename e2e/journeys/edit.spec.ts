import { applyPlan, button, dragOver, planRow, planRows, release, summary, undoLast } from '../fixtures/edit-screen';
import { applyByKeyboard, command, operate } from '../fixtures/keyboard';
import { expect, test } from '../fixtures/respin';
import { TestRepo } from '../repos/test-repo';

const scale = 'adc: scale reflected power';
const average = 'adc: average eight samples';

test('open, drag, conflict, resolve, apply, check with Git, undo', async ({ respin }) => {
  const repo = respin.sample();
  const git = (...args) => respin.git(repo, ...args);
  const [tip, tree] = [git('rev-parse', 'master'), git('rev-parse', 'master^{tree}')];
  const page = await respin.open(repo);
  await expect(summary(page)).toContainText('changes nothing');

  await dragOver(page, planRow(page, average), planRow(page, scale), 'below');
  await expect(page.locator('.verdict').getByText('conflict in adc.c')).toBeVisible();
  await release(page);
  await expect(planRow(page, average)).toContainText('conflict in adc.c');
  await expect(planRow(page, scale)).toContainText('waits on the conflict');
  await expect(page.getByRole('alert').filter({ hasText: scale })).toBeVisible();
  await expect(button(page, 'Review and apply')).toHaveCount(0);
  await expect(page.locator('.button.primary')).toHaveText(['Resolve…']);

  await button(page, 'Resolve…').click();
  await expect(button(page, 'Mark resolved')).toBeDisabled();
  await page.getByRole('region', { name: 'Being applied' }).getByRole('button', { name: 'Use this' }).click();
  await page.getByRole('region', { name: 'Result' }).getByText('return scale(sum').click();
  await page.keyboard.press('Home');
  await page.keyboard.press('Shift+End');
  await page.keyboard.insertText('return sum / ADC_SAMPLES;');
  await button(page, 'Mark resolved').click();
  await expect(planRow(page, average)).toContainText('resolved');

  await planRow(page, scale).click();
  await button(page, 'Resolve…').click();
  await button(page, 'Finish as the original did').click();
  await expect(summary(page)).toContainText('Final files are identical');
  expect(git('rev-parse', 'master')).toBe(tip);

  await applyPlan(page, (dialog) => dialog.getByRole('checkbox', { name: /Keep the old history/ }).check());
  expect(git('log', '--format=%s', '--grep=^adc:', 'master').split('\n')).toEqual([scale, average]);
  expect(git('rev-parse', 'master^{tree}', 'was/master').split('\n')).toEqual([tree, tip]);
  expect(git('show', `${git('rev-parse', 'master^{/^adc: scale}')}~:adc.c`)).toContain(
    '    return sum / ADC_SAMPLES;\n}',
  );
  expect(git('status', '--porcelain')).toBe('');
  expect(git('fsck', '--strict', '--no-dangling')).toBe('');

  await respin.close();
  await undoLast(await respin.open(repo));
  expect(git('rev-parse', 'master')).toBe(tip);
  expect(git('branch', '--list', 'was/*')).toBe('');
});

test('by keyboard; the draft survives a restart and a commit made outside', async ({ respin }) => {
  const repo = respin.sample();
  let page = await respin.open(repo);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const announcement = page.locator('#announcement[aria-live]');
  await expect(summary(page)).toContainText('changes nothing');
  await press('ControlOrMeta+1');
  await expect(planRow(page, 'fix typo')).toBeFocused();
  await press('ArrowDown', 'ArrowUp', 'Space', 'ArrowDown');
  await expect(announcement).toHaveText(
    'Moving “fix typo” to follow “Show firmware version at boot”: applies cleanly here.',
  );
  await press('Space');
  await expect(announcement).toContainText('Moved “fix typo”');
  await expect(planRows(page).nth(1)).toContainText('fix typo');
  await press('r');
  await page.keyboard.type('menu: spell it right');
  await press('Escape', 'd');
  await expect(planRow(page, 'menu: spell it right')).toContainText('drop');
  await press('ControlOrMeta+z');
  await expect(planRow(page, 'menu: spell it right')).toContainText('reword');

  await operate(button(page, 'Autosquash'));
  await planRow(page, 'wip').press('s');
  const message = page.getByRole('textbox', { name: 'Commit message' });
  await expect(message).toHaveValue('menu: add backlight setting\n\nwip');
  await message.fill('menu: backlight\n\n# of steps: 8');
  await expect(page.getByRole('checkbox', { name: /devel/ })).toBeChecked();
  await expect(summary(page)).toContainText('25 → 23 commits');
  await expect(summary(page)).toHaveAttribute('aria-busy', 'false');

  await respin.close();
  page = await respin.open(repo);
  await expect(summary(page)).toContainText('25 → 23 commits');
  respin.git(repo, 'commit', '--allow-empty', '-m', 'Made in the IDE');
  await expect(planRows(page).first()).toContainText('Made in the IDE');
  await applyByKeyboard(page);
  expect(respin.git(repo, 'log', '-5', '--format=%s').split('\n')).toEqual([
    'Made in the IDE',
    'menu: spell it right',
    'Show firmware version at boot',
    'lcd: add centred text',
    'menu: backlight',
  ]);
  expect(respin.git(repo, 'log', '-1', '--format=%B', 'devel~2').trim()).toBe('menu: backlight\n\n# of steps: 8');
  await expect(summary(page)).toContainText('changes nothing');
});

test('from the welcome screen: search, read a diff, change the start, drag a branch onto a commit', async ({
  respin,
}) => {
  const page = await respin.open();
  await button(page, 'Try the sample project').click();
  const subjects = planRows(page).locator('.subject');
  await expect(planRows(page).filter({ hasText: 'devel' })).toContainText('Log SWR trips');

  const search = page.getByRole('searchbox');
  await search.fill('rf engineer');
  await expect(subjects).toHaveText(['Serial at 38400 baud', 'Imported serial code']);
  await search.fill('no such words');
  await expect(page.getByText('No commit matches')).toBeVisible();
  await search.fill('heatsink');
  await planRow(page, 'Show heatsink temperature').click();
  await expect(page.getByRole('option', { name: /adc\.h/ })).toBeVisible();
  await page.getByRole('listbox', { name: 'Changed files' }).press('End');
  await page.keyboard.press('ArrowUp');
  await expect(page.getByRole('region', { name: 'Selected commit' })).toContainText(/°.*Windows-1252/s);
  await button(page, 'Close the search').click();

  await page.getByRole('button', { name: /Built on/ }).click();
  await page.getByRole('listbox', { name: 'Matches' }).getByText('v0.862').click();
  await expect(summary(page)).toContainText('10 commits');

  await page.locator('.plan-scroller').evaluate((list) => list.scrollTo(0, 0));
  await dragOver(page, planRows(page).getByText('devel', { exact: true }), planRow(page, 'fix typo'));
  await release(page);
  await expect(page.getByRole('button', { name: /Built on/ })).toContainText('fix typo');
  await expect(summary(page)).toContainText('2 commits');
  await expect(subjects.nth(1)).toHaveText('Try a faster I2C clock');
  await expect(subjects.nth(2)).toHaveText('fix typo');
  const lane = planRow(page, 'fix typo').locator('.lanes circle');
  await expect(lane).toHaveAttribute('cx', '7');
  await page.getByRole('radio', { name: 'Today' }).click();
  await expect(lane).toHaveAttribute('cx', '21');
  await applyPlan(page);

  const repo = decodeURIComponent(new URL(page.url()).hash.slice(1));
  expect(respin.git(repo, 'rev-parse', 'devel~2')).toBe(respin.git(repo, 'rev-parse', 'master'));
  expect(respin.git(repo, 'branch', '--show-current')).toBe('master');
  await respin.close();
  await expect((await respin.open()).getByRole('list', { name: 'Recent repositories' })).toContainText('front-panel');
});

function stepsUpTo(newest) {
  const repo = TestRepo.init();
  const commit = (n) =>
    `commit refs/heads/main\ncommitter A <a@example.com> ${n + 1} +0000\ndata <<.\nstep ${n}\n.\nM 644 inline f${n}\ndata 0\n`;
  repo.bytes(['fast-import', '--quiet'], { input: Array.from({ length: newest + 1 }, (_, n) => commit(n)).join('') });
  repo.git('reset', '-q', '--hard');
  return repo;
}

test('several rows move together, and a long plan scrolls under the drag', async ({ respin }) => {
  const repo = stepsUpTo(50);
  const page = await respin.open(repo.path);
  await planRow(page, 'step 50').click();
  await planRow(page, 'step 48').click({ modifiers: ['ControlOrMeta'] });
  await dragOver(page, planRow(page, 'step 50'), page.getByText('Built on', { exact: true }));
  await expect(planRow(page, 'step 0')).toBeInViewport({ ratio: 0.9 });
  await expect(page.getByText('applies cleanly here', { exact: true })).toBeVisible();
  await release(page);
  await applyPlan(page);
  expect(repo.subjects().slice(0, 4)).toEqual(['step 48', 'step 50', 'step 0', 'step 1']);
});

test('in a very long plan, whose rows follow an edit later, quick keys and a drag all count', async ({ respin }) => {
  const repo = stepsUpTo(600);
  repo.git('branch', 'start', 'main~600');
  repo.git('branch', '--set-upstream-to=start');
  const page = await respin.open(repo.path);
  await expect(summary(page)).toContainText('600 commits');
  await planRow(page, 'step 600').click();
  for (let n = 0; n < 3; n++) await page.keyboard.press('Alt+ArrowDown');
  await expect(planRows(page).nth(3)).toContainText('step 600');
  await expect(planRows(page).nth(3)).toBeFocused();
  await dragOver(page, planRow(page, 'step 599'), planRow(page, 'step 598'), 'below');
  await expect(page.getByText('applies cleanly here', { exact: true })).toBeVisible();
  await release(page);
  await expect(planRows(page).first()).toContainText('step 598');
  await applyPlan(page);
  expect(repo.subjects().slice(-5)).toEqual(['step 596', 'step 600', 'step 597', 'step 599', 'step 598']);
});

test('oldest first, the history starts where the plan does', async ({ respin }) => {
  const repo = stepsUpTo(499);
  repo.git('branch', 'released', 'HEAD~40');
  repo.git('branch', '--set-upstream-to=released');
  const page = await respin.open(repo.path);
  const row = (subject) => planRow(page, subject);
  await expect(row('step 499')).toBeInViewport();
  await command(page, 'oldest commits first');
  await expect(row('step 460')).toBeInViewport();
  await page.reload();
  await expect(row('step 460')).toBeInViewport();
  await command(page, 'newest commits first');
  await expect(row('step 499')).toBeInViewport();
});
