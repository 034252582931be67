// What Vite builds, by part. Dependencies and resources/ are bundled, so dist/ needs nothing else at run time.
import { isBuiltin } from 'node:module';
import { join, relative } from 'node:path';
import { root } from './run.mjs';

/**
 * The window may use values only from the pure modules of app/. Nor does it validate: that is the engine's job, and
 * loading zod would slow every launch.
 * @returns {import('vite').Plugin}
 */
function refuseNodeModules() {
  return {
    name: 'refuse-node-modules',
    enforce: 'pre',
    resolveId(id, importer) {
      if (!importer || importer.includes('/node_modules/')) return;
      if (!isBuiltin(id) && !/^(dugite|electron|zod)(\/|$)/.test(id)) return;
      this.error(
        `The window reaches "${id}" through ${relative(root, importer)}. ` +
          'Use "import type", or move the value that the window needs into a module that does not need it.',
      );
    },
  };
}

/**
 * Electron's `fs` takes any file named *.asar for a folder, a user's too. So under Electron the whole bundle gets the
 * unaltered one. app/system/own-files.ts is the way into Respin's own archive.
 * @returns {import('vite').Plugin}
 */
function useOriginalFs() {
  const fs = 'require(globalThis.process.versions.electron ? "original-fs" : "node:fs")';
  return {
    name: 'use-original-fs',
    renderChunk: (code) =>
      code.replace(/\brequire\("(?:node:)?fs(\/promises)?"\)/g, (_, promises) => (promises ? `${fs}.promises` : fs)),
  };
}

/**
 * Each chunk costs a command half a millisecond, so what is always loaded together lies together. A group takes the
 * modules that it names, and whatever they import that no earlier group has.
 */
const nodeChunks = {
  'code-cache': /app.hosts.launch.code-cache\.ts$/,
  // The merge driver needs these few of the engine's modules, and must not load the rest.
  model: /app.model.(projects.(kinds|settings)|conflict.region|collections.groups|git.paths)\.ts$/,
  git: /app.(git.repository.discover|engine.apply.unfinished)\.ts$/,
  journal: /app.engine.journal.(journal|summary)\.ts$/,
  engine: /app.(engine.session|engine.apply.apply|model.build.plan-commands)\.ts$/,
};

/**
 * @param {Record<string, string>} input Source files by output name.
 * @param {string} [licences] The file for the licences of the packages that end up in the bundle.
 * @param {Record<string, RegExp>} [chunks]
 * @returns {import('vite').InlineConfig}
 */
function forNode(input, licences, chunks = nodeChunks) {
  return {
    root,
    plugins: [useOriginalFs()],
    ssr: { noExternal: true },
    // Its build for Node needs tracing channels, which Node 18.15 lacks. The browser build is the same without them.
    resolve: { alias: { 'lru-cache': join(root, 'node_modules/lru-cache/dist/esm/browser/index.min.js') } },
    build: {
      ssr: true,
      target: 'node18',
      outDir: 'dist',
      emptyOutDir: false,
      license: licences ? { fileName: licences } : false,
      rolldownOptions: {
        input,
        // The last two are optional accelerators that ws does without.
        external: ['electron', 'bufferutil', 'utf-8-validate'],
        output: {
          format: 'cjs',
          entryFileNames: '[name].cjs',
          chunkFileNames: 'chunks/[name]-[hash].cjs',
          dynamicImportInCjs: false,
          comments: false,
          codeSplitting: {
            groups: Object.entries(chunks).map(([name, test], n, all) => ({
              name,
              test,
              priority: all.length - n,
            })),
          },
          postBanner: (chunk) => (chunk.fileName === 'respin.cjs' ? '#!/usr/bin/env node' : ''),
        },
      },
    },
  };
}

/** @type {import('vite').InlineConfig} */
const forWindow = {
  root: join(root, 'renderer'),
  // Relative, because the server's address begins with its secret.
  base: './',
  plugins: [refuseNodeModules()],
  worker: { format: 'es' },
  build: {
    target: 'chrome114',
    outDir: join(root, 'dist', 'renderer'),
    emptyOutDir: false,
    license: { fileName: 'third-party-licences.md' },
    // The content security policy takes fonts and workers from files only.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    // Monaco is this large, and loads after first paint.
    chunkSizeWarningLimit: 5000,
    rolldownOptions: {
      // React libraries begin with "use client", which means nothing here.
      checks: { pluginTimings: false, moduleLevelDirective: false },
    },
  },
};

/** @type {Record<string, { inputs: string[], outputs: string[], configs: import('vite').InlineConfig[] }>} */
export const parts = {
  node: {
    inputs: ['app', 'electron', 'resources'],
    outputs: ['respin.cjs', 'thread.cjs', 'chunks', 'electron', 'third-party-licences.md'],
    configs: [
      forNode(
        {
          respin: 'app/hosts/cli/start.ts',
          'electron/main': 'electron/main.ts',
          'electron/engine': 'electron/start-engine.ts',
        },
        'third-party-licences.md',
      ),
      // A thread starts sooner with only what it needs.
      forNode({ thread: 'app/engine/threads/thread.ts' }, undefined, {}),
      // A sandboxed preload cannot load chunks, so it shares none.
      forNode({ 'electron/preload': 'electron/preload.ts' }),
    ],
  },
  renderer: { inputs: ['app', 'renderer', 'resources'], outputs: ['renderer'], configs: [forWindow] },
};
