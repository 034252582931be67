// npm test: prepares what is missing, then runs the unit tests and the main journeys in the browser host.
import { join } from 'node:path';
import { installAndBuild } from './install.mjs';
import { runNode } from './run.mjs';

// CI runs the others in Electron. A journey that is skipped there must be named here, or it runs nowhere.
const skippedInElectron = [
  'access.spec.ts',
  'two windows on one branch',
  'keys that come while',
  'no screen shows a verdict',
];
const inBothHosts = ['hosts.spec.ts', 'open, drag, conflict', 'the engine dies'];
const journeys = ['--grep', [...skippedInElectron, ...inBothHosts].join('|'), '--workers=2'];

installAndBuild();
runNode([join('node_modules', 'vitest', 'vitest.mjs'), 'run']);
runNode([join('node_modules', '@playwright', 'test', 'cli.js'), 'test', '--project=browser', ...journeys]);
