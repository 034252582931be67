// The engine's executable. It stays this small because it alone cannot come from the code cache.
import { cacheCompiledCode } from '../app/hosts/launch/code-cache';

cacheCompiledCode();
void import('./engine');
