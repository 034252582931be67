import module from 'node:module';

/** Has Node keep the compiled form of whatever is loaded from here on, if it can: that came with Node 22.8. */
export function cacheCompiledCode(): void {
  if ('enableCompileCache' in module && typeof module.enableCompileCache === 'function') module.enableCompileCache();
}
