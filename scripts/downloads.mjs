// Electron and the bundled Git come from outside the npm registry, which many company networks forbid.
// Respin runs without either, so a failure is noted and not tried again for a while.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { root } from './run.mjs';

const retryAfterMs = 7 * 24 * 60 * 60 * 1000;
const timeoutMs = 10 * 60 * 1000;
const modules = join(root, 'node_modules');
const notes = join(modules, '.cache', 'respin');

const downloads = [
  {
    name: 'Electron',
    script: join(modules, 'electron', 'install.js'),
    result: join(modules, 'electron', 'path.txt'),
    override: 'ELECTRON_OVERRIDE_DIST_PATH',
    instead: 'the window opens in your browser',
  },
  {
    name: 'Git',
    script: join(modules, 'dugite', 'script', 'download-git.js'),
    result: join(modules, 'dugite', 'git'),
    override: 'RESPIN_GIT',
    instead: 'Respin uses the Git that you have installed',
  },
];

/**
 * @param {(typeof downloads)[number]} download
 * @param {boolean} retry
 * @returns {Promise<void>}
 */
async function fetchOne({ name, script, result, override, instead }, retry) {
  const failed = join(notes, `${name}-failed.log`);
  const unfinished = join(notes, `${name}-unfinished`);
  // Half a Git, left by Ctrl+C, must never be taken for a whole one.
  if (existsSync(unfinished)) rmSync(result, { recursive: true, force: true });
  if (process.env[override] || existsSync(result)) return;
  if (!retry && existsSync(failed) && Date.now() - statSync(failed).mtimeMs < retryAfterMs) return;

  console.error(`Downloading ${name}. This happens once.`);
  mkdirSync(notes, { recursive: true });
  writeFileSync(unfinished, '');
  try {
    await promisify(execFile)(process.execPath, [script], { timeout: timeoutMs });
    if (!existsSync(result)) throw new Error(`There is no download of ${name} for this system.`);
    rmSync(failed, { force: true });
  } catch (error) {
    rmSync(result, { recursive: true, force: true });
    writeFileSync(failed, `${error}\n${error instanceof Error && 'stdout' in error ? error.stdout : ''}`);
    console.error(`${name} could not be downloaded, so ${instead}. "npm run setup" tries again. Details: ${failed}`);
  }
  rmSync(unfinished);
}

/**
 * @param {{ retry: boolean }} options Whether to try again those that failed lately.
 * @returns {Promise<void>}
 */
export async function fetchDownloads({ retry }) {
  await Promise.all(downloads.map((download) => fetchOne(download, retry)));
}
