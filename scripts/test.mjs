// npm test: prepares what is missing, then runs the unit tests and the journeys in the browser host.
import { join } from 'node:path';
import { installAndBuild } from './install.mjs';
import { runNode } from './run.mjs';

installAndBuild();
runNode([join('node_modules', 'vitest', 'vitest.mjs'), 'run']);
runNode([join('node_modules', '@playwright', 'test', 'cli.js'), 'test', '--project=browser']);
