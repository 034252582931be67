// The `respin` executable. It stays this small because it alone cannot come from the code cache.
import { cacheCompiledCode } from '../launch/code-cache';

const [, , command = ''] = process.argv;
const purpose = /^(log|rebase|cleanup|apply|undo|serve)$/.test(command) ? command : 'other';
cacheCompiledCode(purpose, !process.argv.includes('--dry-run'));
void import('./main');
