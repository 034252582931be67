// npm run bench [-- [REPOSITORY] [PLAYWRIGHT OPTIONS]]: the figures of docs/performance.md.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { installAndBuild } from './install.mjs';
import { root, runNode } from './run.mjs';

const args = process.argv.slice(2);
const repository = args[0]?.startsWith('-') ? undefined : args.shift();
if (repository) process.env.RESPIN_BENCH_REPOSITORY = resolve(process.env.INIT_CWD ?? '.', repository);
const hasElectron =
  process.env.ELECTRON_OVERRIDE_DIST_PATH || existsSync(join(root, 'node_modules', 'electron', 'path.txt'));
const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;

installAndBuild();
const project = `--project=${hasElectron && hasDisplay ? 'electron' : 'browser'}`;
runNode([join('node_modules', '@playwright', 'test', 'cli.js'), 'test', '-c', join('e2e', 'bench'), project, ...args]);
