import type { Command } from 'commander';
import type { CleanupOptions } from './cleanup-run';
import { addCommand, inRepository } from './common';
import { repeated } from './repeated';

export function addCleanup(program: Command): void {
  addCommand(program, 'cleanup', 'clean every commit of all local branches and tags')
    .option('--auto', 'use the recommended rules; this is the default when no rule is given')
    .option('--remove <pattern>', 'remove what a gitignore pattern matches; the files stay on disk', repeated)
    .option('--keep <pattern>', 'keep what a pattern matches, whatever is removed', repeated)
    .option('--move <old:new>', 'move or rename a file or folder', repeated)
    .option(
      '--inject <path=file>',
      'put a file into every commit; .gitignore and .gitattributes are extended',
      repeated,
    )
    .option('--eol', 'store text files with LF, and add "* text=auto" to .gitattributes')
    .option('--mailmap <file>', 'correct names and addresses')
    .option('--remote-branches', 'make a local branch for each that is only on a remote, and clean it too')
    .option('--id-map <file>', 'write the old and new id of every commit')
    .action((options: CleanupOptions) =>
      inRepository(options, async (session) => (await import('./cleanup-run')).cleanup(session, options)),
    );
}
