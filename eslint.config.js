import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const extensions = ['.ts', '.tsx', '.mjs', '.js'];
const tests = ['**/*.test.ts'];

/**
 * One row of the layer table. That the window takes values only from pure modules of app/ is held by its build.
 * @param {string} name
 * @param {{ folders: string[], packages: string[] }} forbidden
 * @returns {import('eslint').Linter.Config}
 */
function layer(name, { folders, packages }) {
  const message = `${name}/ may not import this: see the layers in docs/architecture.md.`;
  const zones = [{ target: name, from: [...folders, 'e2e', 'scripts'], message }];
  return {
    files: [`${name}/**/*.{ts,tsx}`],
    ignores: tests,
    rules: {
      'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones }],
      'no-restricted-imports': ['error', { patterns: [{ regex: `^(${packages.join('|')})(/|$)`, message }] }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  };
}

const windowPackages = ['react', 'react-dom', 'zustand', 'monaco-editor'];

export default defineConfig(
  globalIgnores(['dist', 'release', 'test-results', 'playwright-report']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    plugins: { 'import-x': importX },
    languageOptions: { globals: globals.node },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    settings: {
      'import-x/extensions': extensions,
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.tsx'] },
      'import-x/resolver-next': [createNodeResolver({ extensions })],
    },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      // `import { type A }` still loads the module, which would pull Node into the window.
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  layer('app', { folders: ['electron', 'renderer'], packages: ['electron', ...windowPackages] }),
  layer('electron', { folders: ['renderer'], packages: windowPackages }),
  layer('renderer', { folders: ['electron'], packages: ['electron', 'dugite', 'node:.*'] }),
  {
    files: ['{app,electron}/**/*.ts'],
    ignores: tests,
    rules: {
      'no-restricted-properties': [
        'error',
        ...['toSorted', 'toReversed', 'toSpliced'].map((property) => ({ property, message: 'Node 18 lacks it.' })),
      ],
    },
  },
  {
    files: ['renderer/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  // Playwright reads a fixture's dependencies from its first parameter, which must be a pattern even when empty.
  { files: ['e2e/**'], rules: { 'no-empty-pattern': ['error', { allowObjectPatternsAsParameters: true }] } },
);
