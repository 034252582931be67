import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { commentOf, rowsOf } from '../../model/plan/todo-file';
import { writeDurably } from '../../system/stored';
import { fromRaw, toRaw } from '../../system/text/raw';

const withShortIds = (text: string): string => text.replace(/\b([0-9a-f]{4})[0-9a-f]*\b/g, '$1');

/**
 * For `rebase --edit-todo` Git shortens the ids in a running rebase's list and adds its help, and takes that back only
 * if its editor succeeds. Its backup has the whole ids.
 */
export function putListBack(file: string): void {
  const backup = `${file}.backup`;
  if (![file, backup, join(dirname(file), 'done')].every((path) => existsSync(path))) return;
  const [shown = '', whole = ''] = [file, backup].map((path) => toRaw(readFileSync(path)));
  const comment = commentOf(whole, undefined);
  // Any other list is not the one that the backup was made of.
  if (withShortIds(shown) !== withShortIds(whole)) return;
  const commands = whole.split('\n').slice(0, rowsOf(whole, comment).at(-1)?.id ?? 0);
  writeDurably(file, fromRaw(commands.map((line) => `${line}\n`).join('')));
}
