import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { addRule, checked, findings, openCleanup, outcome } from '../fixtures/cleanup-screen';
import { applyPlan, button, planRow } from '../fixtures/edit-screen';
import { applyByKeyboard, operate } from '../fixtures/keyboard';
import { expect, test } from '../fixtures/respin';
import { screenshots } from '../fixtures/screenshots';

const everyPath = ['log', '--branches', '--tags', '--format=', '--name-only', '--no-renames'];
const everyRef = ['for-each-ref', 'refs/heads', 'refs/tags'];

test('the suggestions clean the sample with one Apply, and undo brings it back', async ({ respin }) => {
  const repo = respin.sample();
  const refs = respin.git(repo, ...everyRef);
  respin.git(repo, 'update-ref', 'refs/remotes/origin/master', 'master');
  const page = await respin.open(repo);
  await openCleanup(page);
  await expect(page.getByRole('heading', { name: 'Found an MPLAB X project' })).toBeVisible();
  await expect(button(page, 'Review and apply')).toBeDisabled();
  expect((await new AxeBuilder({ page }).include('.cleanup').setLegacyMode().analyze()).violations).toEqual([]);

  await button(page, 'Go to where build/ entered the history').press('Enter');
  await expect(page.getByRole('tab', { name: 'Edit' })).toHaveAttribute('aria-selected', 'true');
  await expect(page.getByText('build/default/production/adc.p1', { exact: true }).first()).toBeVisible();
  await openCleanup(page);

  await findings(page).getByRole('checkbox', { name: 'panel0861.lst' }).uncheck();
  await findings(page).getByRole('checkbox', { name: 'panel0861.c and panel0862.c' }).check();
  await outcome(page).getByRole('checkbox', { name: 'Keep it at the tag' }).check();
  await checked(page);
  const promised = await page.getByRole('group', { name: 'Tracked files' }).innerText();
  await operate(button(page, 'Use these rules'));
  await applyByKeyboard(page);

  const paths = new Set(respin.git(repo, ...everyPath).split('\n'));
  expect(respin.git(repo, 'show', 'HEAD:nbproject/configurations.xml')).toContain('<itemPath>panel.c<');
  const image = 'dist/default/production/front-panel.production.hex';
  expect([...paths].filter((path) => /^(build|dist|panel)/.test(path)).sort()).toEqual([
    image,
    'dist/lib/swrmath.a',
    'panel.c',
    'panel0861.lst',
  ]);
  expect([respin.git(repo, 'ls-tree', '--name-only', 'v0.862', image), respin.git(repo, 'ls-files', image)]).toEqual([
    image,
    '',
  ]);
  expect(promised).toMatch(new RegExp(`→ ${respin.git(repo, 'ls-files').split('\n').length}$`));
  expect([respin.git(repo, 'status', '--porcelain'), existsSync(join(repo, image))]).toEqual(['', true]);

  await page.keyboard.press('ControlOrMeta+1');
  const history = page.getByRole('region', { name: 'Steps and base' });
  await expect(history).toContainText('origin/master still has the old history');
  await expect(planRow(page, 'fix typo')).toHaveCount(1);
  await operate(button(page, 'Show it'));
  await page.getByRole('searchbox').fill('fix typo');
  await expect(planRow(page, 'fix typo')).toHaveCount(2);

  await page.keyboard.press('ControlOrMeta+5');
  await operate(button(page, 'Undo'));
  await expect(button(page, 'Redo')).toBeFocused();
  expect([respin.git(repo, ...everyRef), respin.git(repo, 'status', '--porcelain')]).toEqual([refs, '']);
});

test('rules made by hand survive a restart, and freeing disk space is final', async ({ respin }) => {
  const repo = respin.sample();
  const old = respin.git(repo, 'rev-parse', 'master');
  let page = await respin.open(repo);
  await openCleanup(page);
  await button(page, 'Use these rules').click();

  let dialog = await addRule(page, 'Move or rename');
  await dialog.getByLabel('File or folder').fill('lcd.c');
  await dialog.getByLabel('New path').fill('lcd.h');
  await button(page, 'Add rule').click();
  await expect(outcome(page).getByRole('alert')).toContainText('lcd.h already exists in commit');
  await button(page, 'Delete the rule lcd.c → lcd.h').click();

  dialog = await addRule(page, 'Add a file');
  await dialog
    .getByLabel('File', { exact: true })
    .setInputFiles({ name: 'LICENSE', mimeType: 'text/plain', buffer: Buffer.from('Free\n') });
  await button(page, 'the first commit').click();
  await dialog.getByRole('option', { name: 'v0.862' }).click();
  await button(page, 'Add rule').click();

  dialog = await addRule(page, 'Correct authors');
  await dialog.getByLabel('Name for RF Engineer').fill('Radio Engineer');
  await button(page, 'Use these names').click();

  await page.getByRole('radio', { name: 'All files' }).click();
  await page.getByRole('checkbox', { name: 'Remove release/', exact: true }).check();
  await checked(page);

  await respin.close();
  page = await respin.open(repo);
  await openCleanup(page);
  await expect(button(page, 'Delete the rule LICENSE')).toBeVisible();
  await applyPlan(page);
  expect(respin.git(repo, 'log', '--format=%s', '--', 'LICENSE')).toBe('Release 0.862');
  expect(respin.git(repo, 'log', '--branches', '--format=%an')).toContain('Radio Engineer');
  expect(respin.git(repo, ...everyPath)).not.toContain('release/');
  expect([readFileSync(join(repo, 'LICENSE'), 'utf8'), respin.git(repo, 'status', '--porcelain')]).toEqual([
    'Free\n',
    '',
  ]);

  await page.getByRole('tab', { name: 'Timeline' }).click();
  await button(page, 'Free disk space…').click();
  await expect(button(page, 'Delete for good')).toBeDisabled();
  await page.getByRole('checkbox', { name: 'I understand' }).check();
  await button(page, 'Delete for good').click();
  await expect(page.getByRole('list', { name: 'Operations' }).getByText('final', { exact: true })).toHaveCount(2);
  expect(() => respin.git(repo, 'cat-file', '-e', old)).toThrow();
});

test("a verdict is corrected with one click, and saved as the team's profile", async ({ respin }) => {
  const repo = respin.sample();
  writeFileSync(join(repo, 'build/calibration.csv'), 'step,volts\n1,0.25\n');
  respin.git(repo, 'add', 'build/calibration.csv');
  respin.git(repo, 'commit', '-m', 'Measure the bridge');
  const page = await respin.open(repo);
  await openCleanup(page);
  const tick = (name: string) => findings(page).getByRole('checkbox', { name });
  await button(page, 'Look inside build/calibration.csv').click();
  await expect(page.getByRole('group', { name: 'Contents' })).toContainText('1,0.25');
  await screenshots(page, 'cleanup-glimpse');
  await page.keyboard.press('Escape');
  await tick('build/calibration.csv').check();
  await tick('panel0861.lst').uncheck();
  await button(page, 'Files of build/').click();
  await tick('build/default/production/adc.p1 an object file built from adc.c').uncheck();
  await checked(page);
  await screenshots(page, 'cleanup-verdicts');

  await button(page, 'Save as the team’s profile…').click();
  await screenshots(page, 'cleanup-team-profile');
  await button(page, 'Save').click();
  await expect(button(page, 'Save as the team’s profile…')).toBeHidden();
  expect(JSON.parse(readFileSync(join(repo, '.respin-profile.json'), 'utf8')).corrections).toEqual([
    { remove: ['/build/calibration.csv'], keep: ['/build/default/production/adc.p1', '/panel0861.lst'] },
  ]);
  await checked(page);
  await expect(button(page, 'Save as the team’s profile…')).toBeHidden();
  await expect(findings(page).getByRole('heading', { name: 'Your own rules' })).toBeHidden();
  await button(page, 'Use these rules').click();
  await applyPlan(page);
  const paths = new Set(respin.git(repo, ...everyPath).split('\n'));
  expect([...paths].filter((path) => /^build|\.lst$/.test(path)).sort()).toEqual([
    'build/default/production/adc.p1',
    'panel0861.lst',
  ]);
  expect(respin.git(repo, 'status', '--porcelain')).toBe('?? .respin-profile.json');
});
