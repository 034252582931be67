import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, runNode } from './run.mjs';

/**
 * @param {string} lockFile
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {};
}

/**
 * Goes by npm's own record, which it writes last: an install done by hand counts, and an interrupted one does not.
 * @returns {boolean}
 */
function isInstalled() {
  const installed = packagesIn(join(root, 'node_modules', '.package-lock.json'));
  return Object.entries(packagesIn(join(root, 'package-lock.json'))).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

/**
 * Installs the dependencies and builds, each only if its inputs changed.
 * @returns {void}
 */
export function installAndBuild() {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Respin needs Node 20.19 or later, and this is ${process.versions.node}. Install a newer Node.`);
    process.exit(2);
  }
  if (!isInstalled()) {
    const npm = process.env.npm_execpath;
    if (!npm) {
      console.error('The dependencies are not installed. Run this through npm: "npm start" or "npm test".');
      process.exit(2);
    }
    console.error('Installing dependencies. This happens once.');
    // No scripts, since Respin's own "prepare" would lead back here. Not global, even as part of a global install.
    const flags = [
      '--ignore-scripts',
      '--include=dev',
      '--global=false',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    ];
    // Stdout is kept for the server's URL.
    runNode([npm, 'ci', ...flags], { stdio: ['ignore', process.stderr, process.stderr] });
  }
  runNode([join('scripts', 'build.mjs'), '--if-changed']);
}
