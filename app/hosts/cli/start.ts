// The `respin` executable. It stays this small because it alone cannot come from the code cache.
import { cacheCompiledCode } from '../launch/code-cache';

// A dry run writes nothing, not even a cache.
if (!process.argv.includes('--dry-run')) cacheCompiledCode();

// Git starts the merge driver once for each file, so that does without the parser of the command line.
const [command, ...given] = process.argv.slice(2);
if (command === 'merge-driver' && given.length === 4 && !given.slice(0, 3).some((word) => word.startsWith('-')))
  void import('./merge-driver').then(({ runMergeDriver }) => runMergeDriver(given));
else void import('./main');
