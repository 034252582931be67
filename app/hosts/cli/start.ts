// The `respin` executable. It stays this small because it alone cannot come from the code cache.
import { cacheCompiledCode } from '../launch/code-cache';

// A dry run writes nothing, not even a cache.
if (!process.argv.includes('--dry-run')) cacheCompiledCode();
void import('./main');
