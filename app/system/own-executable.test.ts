import { expect, test } from 'vitest';
import { isPassing } from './own-executable';

const portable = { PORTABLE_EXECUTABLE_FILE: 'E:\\Respin.exe' };

test.each([
  ['C:\\Temp\\ns1.tmp\\app\\resources\\app.asar', portable, true],
  ['C:\\npm-cache\\_npx\\1f\\node_modules\\respin', {}, true],
  ['/Volumes/Respin 0.1.0/Respin.app/Contents/Resources/app.asar', {}, true],
  ['C:\\Programs\\Respin\\resources\\app.asar', {}, false],
  // Started from another portable program.
  ['C:\\npm\\node_modules\\respin', portable, false],
])('Git may be told to start %s only if that lasts', (root, env, passing) => {
  expect(isPassing(root, env)).toBe(passing);
});
