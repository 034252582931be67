import { dirname } from 'node:path';
import type { Command } from 'commander';
import type { Tool } from '../../model/host/tool';
import { addCommand, type CommonOptions, givenPath } from './common';
import { noDryRun, untilClosed } from './window';

/** Waits for the user. Git takes any exit code but 0 as "nothing was decided". */
function runTool(options: CommonOptions, tool: Tool): Promise<void> {
  return untilClosed(options, async () => {
    if (options.dryRun) throw noDryRun(tool.kind);
    const [{ readUserBytes }, { openWindow }] = await Promise.all([
      import('../../system/text/user-file'),
      import('../launch/open-window'),
    ]);
    for (const file of tool.kind === 'edit-todo' ? [tool.file] : [tool.placed, tool.applied])
      await readUserBytes(file, 'file');
    const code = await openWindow({
      path: tool.kind === 'edit-todo' ? givenPath(options) : dirname(tool.merged),
      tool,
    });
    if (code && tool.kind === 'edit-todo')
      (await import('../../tasks/git-tools/cancelled-todo')).putListBack(tool.file);
    return code;
  });
}

/** The commands that Git starts. */
export function addTools(program: Command): void {
  program
    .command('merge-driver <base> <current> <other> <path>')
    .description("merge an IDE's project file by its settings, as Git's merge driver")
    .action(async (_base, _current, _other, _path, _options, { args }: Command) =>
      (await import('./merge-driver')).runMergeDriver(args),
    );

  addCommand(program, 'edit-todo <file>', "edit a rebase's list in the window, as Git's sequence.editor").action(
    (file: string, options: CommonOptions) => runTool(options, { kind: 'edit-todo', file: givenPath(options, file) }),
  );

  addCommand(
    program,
    'mergetool <base> <local> <remote> <merged>',
    "resolve one file in the window, as Git's merge tool",
  ).action((base: string, local: string, remote: string, merged: string, options: CommonOptions) =>
    runTool(options, {
      kind: 'mergetool',
      base: givenPath(options, base),
      placed: givenPath(options, local),
      applied: givenPath(options, remote),
      merged: givenPath(options, merged),
    }),
  );
}
