import type { TodoRow } from '../../../app/model/plan/todo-file';

// Edits to Git's list are wanted for just as long as this window lives, reloads included.

const keyFor = (given: readonly TodoRow[]): string => `todo 1 ${JSON.stringify(given)}`;

export function keepRows(given: readonly TodoRow[], rows: readonly TodoRow[]): void {
  if (rows === given) sessionStorage.removeItem(keyFor(given));
  else sessionStorage.setItem(keyFor(given), rows.map(({ id, text }) => `${id} ${text}`).join('\n'));
}

export function keptRows(given: readonly TodoRow[]): TodoRow[] | null {
  const lines = sessionStorage.getItem(keyFor(given))?.split('\n').filter(Boolean);
  return lines?.map((line) => ({ id: parseInt(line), text: line.slice(line.indexOf(' ') + 1) })) ?? null;
}
