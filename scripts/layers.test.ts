// A resolver that finds no .ts file makes these checks pass on anything, so each is shown to fail.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { parts } from './bundles.mjs';
import { root } from './run.mjs';

const eslint = new ESLint({ cwd: root });

test.each([
  ['app/hosts/server/admit.ts', "export { listen } from './loopback';", 'import-x/no-cycle'],
  ['app/new.ts', "export { host } from '../renderer/state/engine/host';", 'import-x/no-restricted-paths'],
  ['app/new.ts', "export { app } from 'electron';", 'no-restricted-imports'],
  ['renderer/new.tsx', "export { channels } from '../electron/channels';", 'import-x/no-restricted-paths'],
])('lint refuses, in %s: %s', async (filePath, code, rule) => {
  const [result] = await eslint.lintText(code, { filePath: join(root, filePath) });
  expect(result.messages.map((message) => message.ruleId)).toEqual([rule]);
});

test("the window's build takes a pure module of app/, and refuses one that needs Node", async () => {
  function buildWith(module: string) {
    const folder = mkdtempSync(join(tmpdir(), 'window-'));
    writeFileSync(join(folder, 'index.html'), '<script type="module" src="./main.ts"></script>');
    writeFileSync(join(folder, 'main.ts'), `import ${JSON.stringify(join(root, module))};`);
    const [config] = parts.renderer.configs;
    return build({ ...config, configFile: false, logLevel: 'silent', root: folder, build: { write: false } });
  }
  await buildWith('app/model/host/bridge.ts');
  await expect(buildWith('app/system/package-root.ts')).rejects.toThrow(/The window reaches "node:\w+" through/);
});
