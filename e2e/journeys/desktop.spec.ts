import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { findElectron } from '../../app/hosts/launch/start-electron';
import { bundledGitFolder } from '../../app/system/downloads';
import { onPath } from '../../app/system/on-path';
import { packageRoot } from '../../app/system/package-root';
import { applyPlan, button, planRows, summary } from '../fixtures/edit-screen';
import { expect, test } from '../fixtures/respin';
import { screenshots } from '../fixtures/screenshots';

/** What the main process has told the desktop. Electron cannot be asked for it afterwards. */
interface Told {
  progress: number[];
  menu: Electron.Menu;
}
declare const told: Told;

test('long work shows in the taskbar, and a second window on a repository gives way to the first', async ({
  respin,
}) => {
  test.skip(respin.host !== 'electron');
  const repo = respin.sample();
  respin.git(repo, 'branch', 'earlier', 'HEAD~2');
  respin.git(repo, 'branch', '--set-upstream-to=earlier');
  const page = await respin.open(repo);
  const electron = respin.electron(page)!;
  await expect(summary(page)).toContainText('2 commits');
  await electron.evaluate(({ BrowserWindow, Menu }) => {
    Object.assign(globalThis, { told: { progress: [] } });
    BrowserWindow.getAllWindows()[0].setProgressBar = (share) => void told.progress.push(share);
    const build = Menu.buildFromTemplate;
    Menu.buildFromTemplate = (template) => (told.menu = build(template));
  });

  await page.getByRole('tab', { name: 'Review' }).click();
  const divider = page.getByRole('separator', { name: 'Width of the comparison' });
  await divider.press('ArrowLeft');
  await page.getByRole('textbox', { name: 'Build command' }).fill(`"${process.execPath}" -e "setTimeout(Date, 200)"`);
  await button(page, 'Build').click();
  await expect(button(page, 'Build again')).toBeVisible();
  const progress = () => electron.evaluate(() => told.progress);
  await expect.poll(async () => (await progress()).at(-1)).toBe(-1);
  expect(await progress()).toContain(0.5);

  await page.getByRole('tab', { name: 'Edit' }).click();
  await expect(planRows(page).nth(10)).toBeVisible();
  await page.getByRole('tab', { name: 'Review' }).click();
  await expect(divider).toHaveAttribute('aria-valuenow', '62');

  // Only once it has read the repository does the new window know that this folder belongs to it.
  const recent = () =>
    electron.evaluate(() => told.menu?.items[0].submenu!.items[2].submenu!.items.map(({ label }) => label));
  await expect.poll(recent).toEqual([repo]);
  const opened = electron.waitForEvent('window').then((second) => second.waitForEvent('close'));
  await page.evaluate(`respinBridge.desktop.ask(${JSON.stringify({ kind: 'open', path: join(repo, 'nbproject') })})`);
  await opened;
  expect(electron.windows()).toEqual([page]);
});

test('a file named like an Electron archive is a file', async ({ respin }) => {
  const [repo, copy] = [respin.folder(), respin.folder()];
  const file = join(repo, 'tool.asar');
  respin.git(repo, 'init', '-q', '-b', 'main');
  for (const text of ['first', 'second']) {
    writeFileSync(file, text);
    respin.git(repo, 'add', '.');
    respin.git(repo, 'commit', '-qm', text);
  }
  const page = await respin.open(repo);
  await planRows(page).first().click();
  await page.keyboard.press('d');
  await applyPlan(page);
  expect(readFileSync(file, 'utf8')).toBe('first');

  // The packaged command line is Electron too.
  writeFileSync(join(copy, 'tool.asar'), 'oldest');
  const program = respin.host === 'electron' ? findElectron()! : process.execPath;
  execFileSync(program, [join(packageRoot(), 'dist', 'respin.cjs'), 'import', '-C', repo, copy], {
    env: { ...respin.env, ELECTRON_RUN_AS_NODE: '1' },
  });
  expect(respin.git(repo, 'show', 'HEAD~:tool.asar')).toBe('oldest');
});

test('the installed Git can be chosen over the bundled one', async ({ respin }) => {
  test.skip(process.platform === 'win32', 'A link stands in for the bundled Git.');
  const bundled = join(respin.env.RESPIN_HOME, 'downloads', basename(bundledGitFolder()));
  mkdirSync(join(bundled, 'bin'), { recursive: true });
  symlinkSync(onPath('git')!, join(bundled, 'bin', 'git'));
  const repo = respin.sample();
  delete respin.env.RESPIN_GIT;
  const show = async () => {
    const page = await respin.open(repo);
    await expect(planRows(page).first()).toBeVisible();
    await page.keyboard.press('Control+k');
    await page.getByRole('dialog').getByRole('combobox').fill('Which Git');
    await page.keyboard.press('Enter');
    return page;
  };

  let page = await show();
  await expect(page.getByRole('radio', { name: /own Git in use/ })).toBeChecked();
  await page.getByRole('radio', { name: /installed Git/ }).click();
  await expect(page.getByText('Restart Respin to switch')).toBeVisible();
  await screenshots(page, 'which-git');
  await respin.close();
  page = await show();
  await expect(page.getByRole('radio', { name: /installed Git in use/ })).toBeChecked();
});
