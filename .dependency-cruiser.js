// What may import what: see docs/architecture.md. Types count as imports, and tests are exempt.

/** From the top. Each imports only from those after it. */
const layers = {
  app: ['hosts', 'api', 'tasks', 'firmware', 'engine', 'git', 'system', 'model'],
  renderer: ['shell', 'screens', 'parts', 'state', 'ui'],
};

/** @typedef {import('dependency-cruiser').IForbiddenRuleType} Rule */

/** @type {(names: string[]) => string} */
const anyOf = (names) => `(${names.join('|')})`;
/** @type {(...names: string[]) => string} */
const packages = (...names) => `(^|/)node_modules/(@types/)?${anyOf(names)}/`;

/** @type {Rule[]} */
const layerRules = Object.entries(layers).flatMap(([top, names]) => [
  ...names.slice(1).map((name, n) => ({
    name: 'only-lower-layers',
    from: { path: `^${top}/${name}/` },
    to: { path: `^${top}/(${anyOf(names.slice(0, n + 1))}/|[^/]+$)` },
  })),
  { name: 'only-known-layers', from: {}, to: { path: `^${top}/(?!${anyOf(names)}/)[^/]+/` } },
]);

/** @type {Rule[]} */
const rules = [
  ...layerRules,
  { name: 'no-circle-of-files', from: {}, to: { circular: true } },
  { name: 'no-circle-of-folders', scope: 'folder', from: {}, to: { circular: true } },
  { name: 'no-unresolved', from: {}, to: { couldNotResolve: true } },
  {
    name: 'proof-shares-no-code',
    from: { path: '^app/engine/proof/' },
    to: { path: '^app/(engine/(rules|joins|preview|merge)/|model/(rules/paths|text/crlf|git/patterns)\\.ts$)' },
  },
  { name: 'no-test-code', from: {}, to: { path: '^(e2e|scripts)/' } },
  // The download of Electron reads its version and checksums.
  {
    name: 'app-knows-no-host',
    from: { path: '^app/' },
    to: { path: ['^electron/', packages('electron')], pathNot: '\\.json$' },
  },
  {
    name: 'window-code-stays-in-window',
    from: { path: '^(app|electron)/' },
    to: { path: ['^renderer/', packages('react', 'react-dom', 'zustand', 'monaco-editor')] },
  },
  {
    name: 'window-takes-model-and-contract',
    from: { path: '^renderer/' },
    to: { path: ['^(app|electron)/', packages('electron', 'dugite')], pathNot: '^app/(model/|api/contract\\.ts$)' },
  },
  {
    name: 'contract-is-types-only',
    from: { path: '^renderer/' },
    to: { path: '^app/api/contract\\.ts$', dependencyTypesNot: ['type-only'] },
  },
  { name: 'no-input-or-output', from: { path: '^(app/model|renderer)/' }, to: { dependencyTypes: ['core'] } },
  {
    name: 'model-takes-pure-packages',
    from: { path: '^app/model/' },
    to: { path: 'node_modules/', pathNot: packages('zod', 'diff', 'ignore', 'lru-cache') },
  },
];

/** @type {import('dependency-cruiser').IConfiguration} */
export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    exclude: '\\.test\\.tsx?$',
    doNotFollow: ['node_modules', '^(e2e|scripts)/'],
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
};
