// A resolver that finds no .ts file makes these checks pass on anything, so each is shown to fail.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import { build } from 'vite';
import { expect, test } from 'vitest';
import layers from '../.dependency-cruiser.js';
import { tempFolder, TestRepo, type Files } from '../e2e/repos/test-repo';
import { parts } from './bundles.mjs';
import { root } from './run.mjs';

function projectWith(files: Files): string {
  const project = new TestRepo(tempFolder());
  project.write(files);
  return project.path;
}

function runTool(name: string, bin: string, args: string[], cwd: string) {
  const folder = join(root, 'node_modules', name);
  const script = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).bin[bin];
  return spawnSync(process.execPath, [join(folder, script), ...args], { cwd, encoding: 'utf8' });
}

const value = (path: string): string => `export { a } from '${path}';\n`;
const type = (path: string): string => `import type { A } from '${path}';\nexport type B = A;\n`;

/** A file, what it holds, and the rule that it breaks. */
const cases: [string, string, string?][] = [
  ['app/git/up.ts', type('../engine/a'), 'only-lower-layers'],
  ['renderer/ui/up.ts', value('../parts/a'), 'only-lower-layers'],
  ['app/hosts/stray.ts', value('../other/a'), 'only-known-layers'],
  ['app/hosts/one.ts', type('./two'), 'no-circle-of-files'],
  ['app/hosts/two.ts', type('./one'), 'no-circle-of-files'],
  ['app/tasks/left/b.ts', type('../right/a'), 'no-circle-of-folders'],
  ['app/tasks/right/b.ts', type('../left/a'), 'no-circle-of-folders'],
  ['app/hosts/lost.ts', value('./nowhere'), 'no-unresolved'],
  ['app/hosts/tested.ts', value('../../e2e/a'), 'no-test-code'],
  ['app/engine/rules/remove.ts', 'export const a = 1;\n'],
  ['app/engine/proof/borrowed.ts', value('../rules/remove'), 'proof-shares-no-code'],
  ['app/hosts/desktop.ts', value('electron'), 'app-knows-no-host'],
  ['electron/page.ts', value('react'), 'window-code-stays-in-window'],
  ['renderer/state/engine.ts', type('../../app/engine/a'), 'window-takes-model-and-contract'],
  ['renderer/state/routes.ts', value('../../app/api/contract'), 'contract-is-types-only'],
  ['app/model/disk.ts', value('node:fs'), 'no-input-or-output'],
  ['app/model/socket.ts', value('ws'), 'model-takes-pure-packages'],
  ['renderer/state/fine.ts', type('../../app/api/contract') + value('../../app/model/a')],
  ['app/model/exempt.test.ts', value('node:fs') + value('../engine/a')],
];

test('each rule on imports can fail, and only where it should', () => {
  const folders = [
    'app/engine',
    'app/other',
    'app/model',
    'app/tasks/left',
    'app/tasks/right',
    'renderer/parts',
    'e2e',
  ];
  const imported = [
    ...folders.map((folder) => `${folder}/a.ts`),
    ...['electron', 'react', 'ws'].map((name) => `node_modules/${name}/index.js`),
    'app/api/contract.ts',
  ];
  const project = projectWith({
    ...Object.fromEntries(imported.map((path) => [path, 'export const a = 1;\n'])),
    ...Object.fromEntries(cases),
  });
  const args = ['app', 'electron', 'renderer', '-T', 'json', '--config', join(root, '.dependency-cruiser.js')];
  const { violations } = JSON.parse(runTool('dependency-cruiser', 'depcruise', args, project).stdout).summary;

  const broken = new Set(violations.map(({ rule }) => rule.name));
  expect(broken).toEqual(new Set(layers.forbidden.map(({ name }) => name)));
  // A circle is reported from one of its ends, or from both.
  const inLine = (found: string[]) => found.filter((each) => !each.includes('circle')).sort();
  expect(inLine(violations.map(({ from, rule }) => `${from} ${rule.name}`))).toEqual(
    inLine(cases.flatMap(([path, , rule]) => (rule ? `${path} ${rule}` : []))),
  );
});

test('knip finds an export and a file that nothing uses', () => {
  const project = projectWith({
    'package.json': '{}',
    'knip.json': readFileSync(join(root, 'knip.json')),
    'app/hosts/cli/start.ts': "import { used } from './main';\nconsole.log(used);\n",
    'app/hosts/cli/main.ts': 'export const used = 1;\nexport const dead = 2;\n',
    'app/forgotten.ts': '',
  });
  const { status, stdout } = runTool('knip', 'knip', [], project);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/forgotten\.ts.*dead/s)]);
});

test('lint refuses input and output in the model that needs no import', async () => {
  const filePath = join(root, 'app/model/new.ts');
  const [result] = await new ESLint({ cwd: root }).lintText('process.exit();', { filePath });
  expect(result.messages.map(({ ruleId }) => ruleId)).toEqual(['no-restricted-globals']);
});

test("the window's build takes a pure module of app/, and refuses one that needs Node", async () => {
  function buildWith(module: string) {
    const folder = projectWith({
      'index.html': '<script type="module" src="./main.ts"></script>',
      'main.ts': `import ${JSON.stringify(join(root, module))};`,
    });
    const [config] = parts.renderer.configs;
    return build({ ...config, configFile: false, logLevel: 'silent', root: folder, build: { write: false } });
  }
  await buildWith('app/model/host/bridge.ts');
  await expect(buildWith('app/system/package-root.ts')).rejects.toThrow(/The window reaches "node:\w+" through/);
});
