// node scripts/build.mjs [--if-changed] [node] [renderer]
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { parts } from './bundles.mjs';
import { root } from './run.mjs';

const commonInputs = ['package.json', 'package-lock.json', 'tsconfig.base.json', 'scripts'];

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesIn(path) {
  if (!statSync(join(root, path)).isDirectory()) return /\.(test\.tsx?|tsbuildinfo)$/.test(path) ? [] : [path];
  return readdirSync(join(root, path)).flatMap((name) => filesIn(join(path, name)));
}

/**
 * By content, so that switching branches and back costs no build.
 * @param {string[]} inputs
 * @returns {string}
 */
function fingerprint(inputs) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesIn).sort()) hash.update(`\0${file}\0`).update(readFileSync(join(root, file)));
  return hash.digest('hex');
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { 'if-changed': { type: 'boolean' } } });

for (const name of positionals.length > 0 ? positionals : Object.keys(parts)) {
  const part = parts[name];
  if (!part) {
    console.error(`There is no part "${name}". The parts are: ${Object.keys(parts).join(', ')}.`);
    process.exit(2);
  }
  const stamp = join(root, 'dist', `.built-${name}`);
  const outputs = part.outputs.map((output) => join(root, 'dist', output));
  const current = fingerprint([...commonInputs, ...part.inputs]);
  if (values['if-changed'] && [stamp, ...outputs].every(existsSync) && readFileSync(stamp, 'utf8') === current)
    continue;

  const started = Date.now();
  const { build } = await import('vite');
  for (const path of [stamp, ...outputs]) rmSync(path, { recursive: true, force: true });
  try {
    for (const config of part.configs) await build({ configFile: false, logLevel: 'warn', ...config });
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exit(1);
  }
  if (name === 'node') chmodSync(join(root, 'dist', 'respin.cjs'), 0o755);
  writeFileSync(stamp, current);
  console.error(`Built ${name} in ${((Date.now() - started) / 1000).toFixed(1)} s.`);
}
