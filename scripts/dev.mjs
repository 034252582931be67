// npm run dev [-- ARGUMENTS]: runs Respin, and builds it again whenever a source file is saved.
// Electron reloads its pages and their engines. It restarts for a change to electron/, and a server for any change.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installAndBuild } from './install.mjs';
import { root } from './run.mjs';

const reloadFile = join(root, 'dist', '.built-reload');
/** @type {Set<string>} */
const changed = new Set();
let isServed = false;
let turn = Promise.resolve();

/** @returns {import('node:child_process').ChildProcess} */
function start() {
  const started = spawn(process.execPath, [join(root, 'dist', 'respin.cjs'), ...process.argv.slice(2)], {
    cwd: process.env.INIT_CWD ?? '.',
    env: { ...process.env, RESPIN_RELOAD: reloadFile, RESPIN_SEPARATE: '1' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  // Only a server prints anything: its address.
  started.stdout.on('data', () => (isServed = true)).pipe(process.stdout, { end: false });
  return started.on('exit', (code) => process.exit(code ?? 1));
}

/** @returns {Promise<void>} */
async function rebuild() {
  // After a failed build the running Respin stays, and the folders that changed wait for the next.
  const build = [join(root, 'scripts', 'build.mjs'), '--if-changed'];
  if (spawnSync(process.execPath, build, { stdio: 'inherit' }).status !== 0) return;
  const mustRestart = isServed || changed.has('electron');
  changed.clear();
  if (!mustRestart) return writeFileSync(reloadFile, String(Date.now()));
  respin.removeAllListeners('exit').kill();
  await once(respin, 'exit');
  respin = start();
}

installAndBuild();
let respin = start();
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => respin.kill());

/** @type {NodeJS.Timeout | undefined} */
let settling;
for (const folder of ['app', 'electron', 'renderer', 'resources']) {
  watch(join(root, folder), { recursive: true }, (_, name) => {
    if (/\.(test\.ts|tsbuildinfo)$/.test(name ?? '')) return;
    changed.add(folder);
    clearTimeout(settling);
    settling = setTimeout(() => (turn = turn.then(rebuild)), 100);
  });
}
