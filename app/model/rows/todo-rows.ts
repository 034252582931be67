import { commandOf, type TodoRow } from '../plan/todo-file';
import { Lanes, type Linked, type RowLanes } from './lanes';

/** The lanes of Git's todo list, by line. Its labels, resets and merges make a graph as a plan's steps do. */
export function todoLanes(lines: readonly TodoRow[]): Map<number, RowLanes | undefined> {
  const labels = new Map<string, string[]>();
  const named = (name: string): string[] => labels.get(name) ?? [];
  const rows: (Linked & { id: number })[] = [];
  let head: string[] = [];
  for (const line of lines) {
    const command = commandOf(line);
    const key = String(line.id);
    const below = command?.kind === 'reset' ? named(command.name) : head;
    const merged = command?.kind === 'merge' ? command.parents.flatMap(named) : [];
    rows.push({ id: line.id, key, parents: [...below, ...merged] });
    head = [key];
    if (command?.kind === 'label') labels.set(command.name, head);
  }
  const lanes = new Lanes(rows.reverse(), head[0] ?? null);
  return new Map(rows.map(({ id }, index) => [id, lanes.at(index)]));
}
