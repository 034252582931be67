// From starting Electron to the first frame of the graph, beside an Electron that shows an empty page.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findElectron } from '../../app/hosts/launch/start-electron';
import { launchVariable } from '../../app/model/host/handshake';
import { packageRoot } from '../../app/system/package-root';
import { expect, test } from '../fixtures/respin';
import { median, report, runs, spread } from './measure';
import { longHistory } from './repositories';

const emptyApp = `const { app, BrowserWindow } = require('electron');
app.whenReady().then(() => new BrowserWindow({ width: 1440, height: 900 }).loadURL('data:text/html,<p>Empty'));`;

test('launch to a graph of 100,000 commits', ({ respin }) => {
  test.skip(respin.host !== 'electron', 'Needs Electron');
  const launch = JSON.stringify({ path: longHistory(100_000, 70, 0).path });
  const empty = join(respin.folder(), 'empty.cjs');
  writeFileSync(empty, emptyApp);
  const time = (app: string, selector: string): number => {
    const probe = join(packageRoot(), 'e2e', 'bench', 'first-frame.cjs');
    const args = ['-r', probe, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), '--disable-gpu', app];
    const env = { ...respin.env, [launchVariable]: launch, WAIT_FOR: selector };
    const start = Date.now();
    const { stdout } = spawnSync(findElectron()!, args, { env, encoding: 'utf8' });
    expect(stdout).toContain('shown at');
    return Number(/shown at (\d+)/.exec(stdout)![1]) - start;
  };
  const pairs = Array.from({ length: 3 * runs }, () => [
    time(packageRoot(), '.plan-row .subject:not(:empty)'),
    time(empty, 'p'),
  ]);
  const [own, peer] = [pairs.map(([each]) => each!), pairs.map(([, each]) => each!)];
  report('Launch to graph', {
    Respin: spread(own),
    'an empty Electron window': spread(peer),
    ratio: (median(own) / median(peer)).toFixed(1),
  });
});
