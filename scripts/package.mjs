// npm run package [-- ELECTRON-BUILDER OPTIONS]: this system's desktop packages, in release/.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { installAndBuild } from './install.mjs';
import { root, runNode } from './run.mjs';

installAndBuild();
// electron-builder would only warn, and make a package with no Git in it.
const dugite = join(root, 'node_modules', 'dugite');
runNode([join(dugite, 'script', 'download-git.js')]);
if (!existsSync(join(dugite, 'git'))) {
  console.error('There is no Git to bundle for this system.');
  process.exit(2);
}
runNode([join('node_modules', 'electron-builder', 'cli.js'), '--publish', 'never', ...process.argv.slice(2)]);
