// Runs the built command, with small scripts in Electron's place that fail in the ways that Electron does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { windowOpenLine } from '../../model/host/handshake';
import { packageRoot } from '../../system/package-root';

function start(electron: string | null, env: NodeJS.ProcessEnv = { DISPLAY: ':test' }) {
  const folder = mkdtempSync(join(tmpdir(), 'electron-'));
  if (electron) writeFileSync(join(folder, 'electron'), `#!/bin/sh\n${electron}\n`, { mode: 0o755 });
  const child = spawn(process.execPath, [join(packageRoot(), 'dist', 'respin.cjs')], {
    cwd: folder,
    env: { ...process.env, WAYLAND_DISPLAY: '', ELECTRON_OVERRIDE_DIST_PATH: folder, ...env },
  });
  onTestFinished(() => void child.kill());
  return { child, stderr: text(child.stderr), code: once(child, 'close').then(([code]) => code) };
}

describe.runIf(process.platform === 'linux')('respin', () => {
  const fatal = `echo 'A warning' >&2; echo '[1:1/1.1:FATAL:main.cc(9)] No sandbox.' >&2; exit 5`;
  const noisy = `echo '[1:1/1.1:ERROR:bus.cc(3)] Noise' >&2; echo '[1:1/1.1:ERROR:x11.cc(9)] No X server' >&2; exit 1`;

  test.each([
    ['There is no display', 'exit 0', { DISPLAY: '' }],
    ['Electron is not installed', null, undefined],
    ['Electron could not start (No sandbox)', fatal, undefined],
    ['Electron could not start (No X server)', noisy, undefined],
    ['Electron could not start (it ended with code 0)', 'exit 0', undefined],
  ])('says "%s" in one line, and serves the window', async (reason, electron, env) => {
    const { child, stderr, code } = start(electron, env);
    const [url] = await once(createInterface(child.stdout), 'line');
    expect(await (await fetch(url)).text()).toContain('<title>Respin</title>');
    child.kill('SIGINT');
    expect(await code).toBe(0);
    expect(await stderr).toBe(`${reason}, so Respin runs in your browser at this address. Ctrl+C stops it.\n`);
  });

  test("ends with Electron's code once the window has been open, and never starts it as plain Node", async () => {
    const script = `test -z "$ELECTRON_RUN_AS_NODE" || exit 9; echo '${windowOpenLine}'; exit 3`;
    const { stderr, code } = start(script, { DISPLAY: ':test', ELECTRON_RUN_AS_NODE: '1' });
    expect(await code).toBe(3);
    expect(await stderr).toBe('');
  });
});
