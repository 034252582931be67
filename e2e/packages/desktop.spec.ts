// The packaged app for Linux, on a computer with no Git and no Node.
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { _electron } from '@playwright/test';
import { findElectron } from '../../app/hosts/launch/start-electron';
import { packageRoot } from '../../app/system/package-root';
import { applyPlan, button, planRows } from '../fixtures/edit-screen';
import { TestRepo } from '../repos/test-repo';
import { expect, test, type Respin } from '../fixtures/respin';

/** Gives the app's folder. This machine's Git stands in for the one that would be downloaded. */
function build(respin: Respin): string {
  const work = respin.folder();
  const git = join(work, 'git');
  const programs = respin.git(work, '--exec-path');
  cpSync(programs, join(git, 'libexec', 'git-core'), { recursive: true, verbatimSymlinks: true });
  cpSync(join(programs, 'git'), join(git, 'bin', 'git'), { dereference: true });

  const settings = readFileSync(join(packageRoot(), 'electron-builder.yml'), 'utf8')
    .replace('node_modules/dugite/git', git)
    // Playwright comes in through the inspector, and older Electrons lack the other fuse.
    .replace(/^ +(enableNodeCliInspectArguments|grantFileProtocolExtraPrivileges):.*\n/gm, '');
  writeFileSync(join(work, 'settings.yml'), settings);
  const electron = dirname(findElectron()!);
  const options = [
    ...[
      '--linux',
      'dir',
      '--config',
      join(work, 'settings.yml'),
      `-c.directories.output=${join(work, "Bench's apps")}`,
    ],
    `-c.electronDist=${electron}`,
    `-c.electronVersion=${readFileSync(join(electron, 'version'), 'utf8').trim()}`,
  ];
  execFileSync(process.execPath, ['node_modules/electron-builder/cli.js', ...options], { cwd: packageRoot() });
  return join(work, "Bench's apps", process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
}

test('it answers commands, edits a branch, and serves Git as its editor', async ({ respin }) => {
  const folder = build(respin);
  const program = join(folder, 'respin');
  const licences = (name: string) => readFileSync(join(folder, 'resources', 'licences', name), 'utf8');
  expect(licences('engine.md')).toContain('## dugite');
  expect(licences('window.md')).toContain('## monaco-editor');

  // Chromium's sandbox cannot run as root, which CI containers are.
  const env = { ...respin.env, PATH: respin.folder(), RESPIN_GIT: '', ELECTRON_DISABLE_SANDBOX: '1' };
  const run = (...args: string[]) => spawnSync(program, args, { env: { ...env, DISPLAY: '' }, encoding: 'utf8' });
  const repo = join(respin.folder(), 'front-panel');
  expect(run('demo', repo)).toMatchObject({ status: 0, stdout: expect.stringContaining(repo) });
  expect(run('rebase', '-C', repo, 'nothing')).toMatchObject({ status: 2, stderr: expect.stringContaining('nothing') });
  const before = respin.git(repo, 'rev-parse', 'HEAD');

  // A thread loads its code from inside the archive, and then starts a Git of its own.
  const large = TestRepo.init();
  large.commit('one', Object.fromEntries(Array.from({ length: 450 }, (_, n) => [`${n}.c`, `${n}\r\n`])));
  const trace = join(respin.folder(), 'trace');
  const cleaning = ['cleanup', '-C', large.path, '--eol', '--yes'];
  expect(spawnSync(program, cleaning, { env: { ...env, GIT_TRACE: trace } }).status).toBe(0);
  expect(readFileSync(trace, 'utf8').match(/cat-file --batch-command/g)).toHaveLength(2);

  const electron = await _electron.launch({ executablePath: program, args: ['--disable-gpu', repo], env });
  const app = electron.process();
  const ended = once(app, 'exit');
  try {
    const page = await electron.firstWindow();
    await expect(planRows(page).first()).toBeVisible();
    // Playwright passes no Electron API in here: that too needs the shim.
    await electron.evaluate(() => {
      const { app } = process.mainModule.require('electron');
      app.addRecentDocument = (path) => void (process.env.RECENT_DOCUMENT = path);
    });
    await page.reload();
    await expect.poll(() => electron.evaluate(() => process.env.RECENT_DOCUMENT)).toBe(repo);

    await planRows(page).first().click();
    await page.keyboard.press('d');
    await applyPlan(page);
    expect(respin.git(repo, 'rev-parse', 'HEAD')).toBe(respin.git(repo, 'rev-parse', `${before}~`));

    const command = async (name: string) => {
      await page.keyboard.press('Control+k');
      await page.getByRole('dialog').getByRole('combobox').fill(name);
      await page.keyboard.press('Enter');
    };
    await command('About Respin');
    await expect(page.getByRole('dialog')).toContainText(`Respin’s own, at ${join(folder, 'resources', 'git')}`);
    await button(page, 'Close').click();
    await command('Use Respin from Git');
    for (const name of ['git rebase -i', 'git mergetool']) {
      await page.getByRole('checkbox', { name }).click();
      await expect(page.getByRole('checkbox', { name })).toBeChecked();
    }
  } finally {
    // Not electron.close(), which needs a shim in older Electrons that a packaged app cannot be given.
    app.kill();
    await ended;
  }
  expect(run('undo', '-C', repo).status).toBe(0);
  expect(respin.git(repo, 'rev-parse', 'HEAD')).toBe(before);

  // What Git was told to start is the app, whose window Playwright can reach only where it is served.
  const todo = await respin.attach('git', ['rebase', '-i', '--autostash', 'HEAD~'], repo);
  await todo.page.getByRole('listitem').first().getByRole('combobox').selectOption('drop');
  await button(todo.page, 'Start the rebase').click();
  const { code, stderr } = await todo.ended;
  expect(code, stderr).toBe(0);
  expect(respin.git(repo, 'rev-parse', 'HEAD')).toBe(respin.git(repo, 'rev-parse', `${before}~`));
  const editor = respin.git(repo, 'config', 'sequence.editor');
  expect(editor).toContain('s apps/linux');
  expect(respin.git(repo, 'config', 'mergetool.respin.cmd')).toContain(editor.replace(/edit-todo$/, 'mergetool'));
});
