// npm start [-- ARGUMENTS]: prepares what is missing, then becomes the respin command.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { installAndBuild } from './install.mjs';
import { root } from './run.mjs';

installAndBuild();

// npm moved to the package root, but paths in the arguments are relative to where the user is.
process.chdir(process.env.INIT_CWD ?? '.');
// In this process, so that signals reach the command and its exit code is ours.
createRequire(import.meta.url)(join(root, 'dist', 'respin.cjs'));
