// npm test: prepares what is missing, then runs the unit tests and the main journeys in the browser host.
import { join } from 'node:path';
import { installAndBuild } from './install.mjs';
import { runNode } from './run.mjs';

// The others are the same code in both hosts, and CI runs them all in Electron.
const journeys = ['--grep', 'access.spec.ts|hosts.spec.ts|open, drag, conflict|the engine dies', '--workers=2'];

installAndBuild();
runNode([join('node_modules', 'vitest', 'vitest.mjs'), 'run']);
runNode([join('node_modules', '@playwright', 'test', 'cli.js'), 'test', '--project=browser', ...journeys]);
