import type { Command } from 'commander';
import type { CleanupOptions } from './cleanup-run';
import { addCommand, type CommonOptions, inRepository } from './common';
import { repeated } from './repeated';

export function addCleanup(program: Command): void {
  addCommand(program, 'cleanup', 'clean every commit of all local branches and tags')
    .option('--auto', 'use the recommended rules; this is the default when no rule is given')
    .option('--remove <pattern>', 'remove what a gitignore pattern matches; the files stay on disk', repeated)
    .option('--keep <pattern>', 'keep what a pattern matches, whatever is removed', repeated)
    .option('--move <old:new>', 'move or rename a file or folder; "." is the top folder', repeated)
    .option('--update-references', 'make project files and #include lines follow --move')
    .option(
      '--inject <path=file>',
      'put a file into every commit; .gitignore and .gitattributes are extended',
      repeated,
    )
    .option('--eol', 'store text files with LF, and add "* text=auto" to .gitattributes')
    .option('--mailmap <file>', 'correct names and addresses')
    .option('--remote-branches', 'make a local branch for each that is only on a remote, and clean it too')
    .option('--larger-than <size>', 'remove each version of a file that is larger, such as 10M')
    .option('--replace-text <file>', 'replace text in files, by a list in the syntax of git-filter-repo')
    .option('--replace-message <file>', 'the same in the messages of commits and tags')
    .option('--replace-on-disk', 'replace the text in the checked-out files too; they keep it otherwise')
    .option('--format <pattern=command>', 'put matching files through a command; {path} stands for the path', repeated)
    .option('--to-lfs <pattern>', 'store matching files in Git LFS', repeated)
    .option('--into <folder>', 'write the result as a new repository, and leave this one as it is')
    .option('--id-map <file>', 'write the old and new id of every commit')
    .action((options: CleanupOptions) =>
      inRepository(options, async (session) => (await import('./cleanup-run')).cleanup(session, options)),
    );

  addCommand(program, 'extract', 'write one folder, with its history, as a new repository')
    .argument('<folder>')
    .argument('<new-repository>')
    .action((folder: string, target: string, options: CommonOptions) =>
      inRepository(options, async (session) => (await import('./copy-run')).extract(session, folder, target, options)),
    );
}
