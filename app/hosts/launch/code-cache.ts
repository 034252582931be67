import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { packageRoot } from '../../system/package-root';

/**
 * Has the bundle's files load from V8's compiled form, which a first run leaves beside them. Compiling them is otherwise
 * a third of a short command's time. Node 22 can do this itself, but Node 20 cannot.
 *
 * A cache holds only the functions that its run called, so each `purpose` has its own.
 */
export function cacheCompiledCode(purpose: string, mayWrite: boolean): void {
  const chunks = join(packageRoot(), 'dist', 'chunks');
  const fresh = new Map<string, Script>();
  const load = createRequire(chunks).extensions;
  const ordinary = load['.js'];
  load['.cjs'] = (module, file) => {
    if (dirname(file) !== chunks) return ordinary?.(module, file);
    // V8 compares only the length of the source, so it matters that a chunk's name has a hash of its content.
    const cache = join(chunks, `${basename(file)}.${purpose}-${process.versions.v8}-${process.arch}.cache`);
    const cachedData = attempt(() => readFileSync(cache));
    const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, 'utf8')}\n})`;
    const script = new Script(source, { filename: file, cachedData });
    if (!cachedData) fresh.set(cache, script);
    script.runInThisContext()(module.exports, (id: string) => module.require(id), module, file, chunks);
  };
  if (mayWrite) process.on('exit', () => fresh.forEach((script, cache) => attempt(() => save(script, cache))));
}

function save(script: Script, cache: string): void {
  const partial = `${cache}.${process.pid}.cache`;
  const handle = openSync(partial, 'w');
  try {
    writeFileSync(handle, script.createCachedData());
    // V8 trusts what it is given, so a power cut must not leave half of it.
    fsyncSync(handle);
    closeSync(handle);
    renameSync(partial, cache);
  } finally {
    rmSync(partial, { force: true });
  }
}

/** A cache that is missing, or a folder that is read-only, costs only time. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
