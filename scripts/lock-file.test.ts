import { expect, test } from 'vitest';
import lock from '../package-lock.json';

// npm 10 ignores allowScripts, and runs a script only if the lock file marks it. dugite's downloads Git, and fails the
// whole install on a closed network. npm may put the mark back when it rewrites the lock file: delete it again.
test("the lock file does not ask npm to run dugite's download", () => {
  expect(lock.packages['node_modules/dugite']).not.toHaveProperty('hasInstallScript');
});
