// What the hosts promise, whatever the window shows.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { packageRoot } from '../../app/system/package-root';
import { button, planRows } from '../fixtures/edit-screen';
import { expect, screenshots, test, type Respin } from '../fixtures/respin';

const shown = (page: Page) => expect(page.getByRole('button').first()).toBeVisible();

test('the page has no Node, runs no foreign script and reaches no other server', async ({ respin }) => {
  const requests: unknown[] = [];
  const other = createServer((request, response) => (requests.push(request.url), response.end()));
  await once(other.listen(0, '127.0.0.1').unref(), 'listening');
  const url = `http://127.0.0.1:${(other.address() as AddressInfo).port}/`;
  const page = await respin.open();
  await shown(page);
  expect(respin.problems).toEqual([]);

  const outcome = await page.evaluate(async (url) => {
    document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }));
    const image = Object.assign(new Image(), { src: url });
    await Promise.allSettled([fetch(url, { mode: 'no-cors' }), image.decode()]);
    return ['ran', 'require', 'process'].filter((name) => name in window);
  }, url);
  expect(outcome).toEqual([]);
  await expect.poll(() => respin.problems.join()).toMatch(/script-src/);

  if (respin.host === 'electron') {
    const home = page.url();
    expect(await page.evaluate((url) => window.open(url), url)).toBeNull();
    expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied');
    const navigation = await respin.electron(page)!.evaluate(async ({ BrowserWindow }, url) => {
      const contents = BrowserWindow.getAllWindows()[0].webContents;
      const prevented = new Promise((resolve) =>
        contents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
      );
      await contents.executeJavaScript(`location.href = '${url}'`);
      return { prevented: await prevented, url: contents.getURL() };
    }, url);
    expect(navigation).toEqual({ prevented: true, url: home });
  }
  await respin.close();
  other.close();
  expect(requests).toEqual([]);
  expect(respin.problems.splice(0).filter((problem) => !/Content Security Policy/.test(problem))).toEqual([]);
});

test('About names the Git and its commands, and pane widths outlast a restart', async ({ respin }) => {
  const repo = respin.sample();
  let page = await respin.open(repo);
  const divider = () => page.getByRole('separator', { name: 'Width of the list' });
  await expect(divider()).toHaveAttribute('aria-valuenow', '60');
  await divider().press('ArrowRight');
  await expect(divider()).toHaveAttribute('aria-valuenow', '65');

  await page.keyboard.press('Control+k');
  await page.getByRole('dialog').getByRole('combobox').fill('About Respin');
  await page.keyboard.press('Enter');
  const version = /\d+\.\d+/.exec(respin.git(repo, '--version'))![0];
  await expect(page.getByRole('dialog')).toContainText(`Git${version}`);
  await expect(page.getByRole('log', { name: 'Git commands' })).toContainText(/git rev-parse .*\(exit 0, \d+ ms\)/);
  await screenshots(page, 'about');
  // A headless browser denies what a real one grants on a click.
  if (respin.host === 'browser') await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await button(page, 'Copy for a bug report').click();
  await expect(button(page, 'Copied')).toBeVisible();
  const copied = await respin.electron(page)?.evaluate(({ clipboard }) => clipboard.readText());
  if (respin.host === 'electron') expect(copied).toMatch(/^Respin: .*Git commands:.*git rev-parse/s);
  // As Paste in an editor's menu does.
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^Respin: /);

  await respin.close();
  page = await respin.open(repo);
  await expect(divider()).toHaveAttribute('aria-valuenow', '65');
});

test.describe('in Electron', () => {
  test.skip(({ host }) => host !== 'electron');

  /** Loads the page again, and gives a way to list the engines that have been started since and still run. */
  async function watchEngines(respin: Respin, page: Page): Promise<() => Promise<number[]>> {
    const children = await respin.electron(page)!.evaluateHandle(() => {
      const started: ChildProcess[] = [];
      const childProcess = process.getBuiltinModule('node:child_process');
      const { fork } = childProcess;
      childProcess.fork = ((...args: Parameters<typeof fork>) =>
        started[started.push(fork(...args)) - 1]) as typeof fork;
      return started;
    });
    await page.reload();
    await shown(page);
    return () => children.evaluate((started) => started.filter(({ connected }) => connected).map(({ pid }) => pid!));
  }

  test('the window comes back when its engine dies, and when its page does', async ({ respin }) => {
    const page = await respin.open();
    await shown(page);
    const engines = await watchEngines(respin, page);
    await expect.poll(engines).toHaveLength(1);
    const [first] = await engines();
    const reloaded = page.waitForEvent('load');
    process.kill(first, 'SIGKILL');
    await reloaded;
    await shown(page);
    await expect.poll(async () => (await engines()).filter((pid) => pid !== first)).toHaveLength(1);

    // Playwright gives up on a page that has crashed, so from here on the main process does the looking.
    const electron = respin.electron(page)!;
    await electron.evaluate(async ({ BrowserWindow }) => {
      const contents = BrowserWindow.getAllWindows()[0].webContents;
      process.kill(contents.getOSProcessId(), 'SIGKILL');
      await new Promise<void>((resolve) => contents.once('did-finish-load', () => resolve()));
    });
    const hasButton = () =>
      electron.evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('!!document.querySelector("button")'),
      );
    await expect.poll(hasButton).toBe(true);
  });

  test("native dialogs answer Respin's page, and no other document", async ({ respin }) => {
    const page = await respin.open();
    await shown(page);
    const electron = respin.electron(page)!;
    await electron.evaluate(({ dialog }) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: ['a', 'b'] });
      dialog.showSaveDialog = async (...args) => ({
        canceled: args[1].title === 'Save',
        filePath: args[1].defaultPath,
      });
    });
    const ask = `(({ pickFolder, pickFiles, saveFile }) =>
      Promise.all([pickFolder('Open'), pickFiles('Add'), saveFile('Save', 'plan.json')]))(respinBridge.dialogs).catch(String)`;
    expect(await page.evaluate(ask)).toEqual(['a', ['a', 'b'], null]);
    // Each dialog starts where the last choice was made.
    const folder = respin.folder();
    await page.evaluate(`respinBridge.dialogs.saveFile('First', ${JSON.stringify(join(folder, 'first.json'))})`);
    expect(await page.evaluate(`respinBridge.dialogs.saveFile('Next', 'next.json')`)).toBe(join(folder, 'next.json'));

    await electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].loadURL('data:text/html,other'));
    expect(await page.evaluate(ask)).toContain('Refused a request');
  });

  /** Notes each menu that a window gets from now on, since Electron cannot be asked for one. */
  const watchMenus = (respin: Respin, page: Page) =>
    respin.electron(page)!.evaluate(({ Menu }) => {
      const build = Menu.buildFromTemplate;
      Menu.buildFromTemplate = (template) => Object.assign(globalThis, { latestMenu: build(template) }).latestMenu;
    });

  const choose = (respin: Respin, page: Page, label: string) =>
    expect
      .poll(() =>
        respin.electron(page)!.evaluate((_, label) => {
          const { latestMenu } = globalThis as { latestMenu?: Electron.Menu };
          const item = latestMenu?.items.flatMap(({ submenu }) => submenu?.items).find((it) => it?.label === label);
          if (item?.enabled) item.click();
          return item?.enabled;
        }, label),
      )
      .toBe(true);

  async function drop(page: Page, path: string) {
    const devtools = await page.context().newCDPSession(page);
    const data = { items: [], files: [path], dragOperationsMask: 1 };
    // A window that has not been drawn yet lets a drag pass.
    await page.evaluate(`addEventListener('dragover', (event) => (window.accepts = event.defaultPrevented))`);
    const send = (type: 'dragEnter' | 'dragOver' | 'drop') =>
      devtools.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
    await expect(async () => {
      await send('dragEnter');
      await send('dragOver');
      expect(await page.evaluate('window.accepts')).toBe(true);
    }).toPass({ timeout: 20_000 });
    await send('drop');
  }

  test('a repository has one window, whether it is dropped or named on a command line', async ({ respin }) => {
    delete respin.env.RESPIN_SEPARATE;
    const [first, second] = [respin.sample(), respin.sample()];
    const page = await respin.open();
    const electron = respin.electron(page)!;
    await shown(page);
    await drop(page, first);
    await expect(planRows(page).first()).toBeVisible();
    expect(electron.windows()).toHaveLength(1);

    const opened = electron.waitForEvent('window');
    const env = { ...respin.env, ELECTRON_DISABLE_SANDBOX: '1' };
    const command = spawn(process.execPath, [join(packageRoot(), 'dist', 'respin.cjs'), second], { env });
    try {
      const [other, [code]] = await Promise.all([opened, once(command, 'exit')]);
      expect(code).toBe(0);
      await expect(planRows(other).first()).toBeVisible();
    } finally {
      command.kill();
    }
  });

  test("the native menus run the page's commands, and the zoom outlasts a restart", async ({ respin }) => {
    const repo = respin.sample();
    let page = await respin.open(repo);
    await watchMenus(respin, page);
    await planRows(page).first().click();
    await page.keyboard.press('d');
    await expect(button(page, 'Review and apply')).toBeEnabled();
    await choose(respin, page, 'Undo the last edit');
    await expect(button(page, 'Review and apply')).toBeDisabled();
    await choose(respin, page, 'Zoom in');
    await respin.close();

    page = await respin.open(repo);
    await shown(page);
    const zoom = await respin
      .electron(page)!
      .evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.getZoomFactor());
    expect(zoom).toBeCloseTo(1.1);
  });
});
