import type { Command } from 'commander';

/** The commands that Git starts: `edit-todo` and `mergetool`. */
export function addTools(_program: Command): void {}
