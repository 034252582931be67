// What the hosts promise, whatever the window shows.
import type { Page } from '@playwright/test';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, test, type Respin } from '../fixtures/respin';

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

test.describe('in Electron', () => {
  test.skip(({ host }) => host !== 'electron');

  const engines = (respin: Respin, page: Page) =>
    respin.electron(page)!.evaluate(({ app }) =>
      app
        .getAppMetrics()
        .filter(({ name }) => name === 'Respin engine')
        .map(({ pid }) => pid),
    );

  test('the window comes back when its engine dies, and when its page does', async ({ respin }) => {
    const page = await respin.open();
    await shown(page);
    const [first] = await engines(respin, page);
    const reloaded = page.waitForEvent('load');
    process.kill(first, 'SIGKILL');
    await reloaded;
    await shown(page);
    await expect.poll(async () => (await engines(respin, page)).filter((pid) => pid !== first)).toHaveLength(1);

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
      dialog.showSaveDialog = async () => ({ canceled: true, filePath: '' });
    });
    const ask = `(({ pickFolder, pickFiles, saveFile }) =>
      Promise.all([pickFolder('Open'), pickFiles('Add'), saveFile('Save', 'plan.json')]))(respinBridge.dialogs).catch(String)`;
    expect(await page.evaluate(ask)).toEqual(['a', ['a', 'b'], null]);

    await electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].loadURL('data:text/html,other'));
    expect(await page.evaluate(ask)).toContain('Refused a request');
  });
});
