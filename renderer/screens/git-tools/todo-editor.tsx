import { DndContext, type DragMoveEvent, PointerSensor, useSensor, useSensors } from '@dnd-kit/core';
import { Redo2, Undo2 } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, type RefObject, useEffect, useRef, useState } from 'react';
import { foldsIntoNothing, type TodoRow, type Verb, verbOf, withVerb } from '../../../app/model/plan/todo-file';
import { todoLanes } from '../../../app/model/rows/todo-rows';
import { count } from '../../../app/model/text/show';
import { lanesUsed } from '../../parts/graph/lanes';
import { useQuery } from '../../state/engine/use-query';
import { announce, silence } from '../../ui/announce';
import { Button, IconButton } from '../../ui/button';
import { rowAfterKey } from '../../ui/keys';
import { rowHeight } from '../../ui/rows';
import { Working } from '../../ui/working';
import { keepRows, keptRows } from './kept-rows';
import { TodoLine } from './todo-line';
import './tools.css';

interface Props {
  given: TodoRow[];
  /** Whether Git has begun on the list. */
  running: boolean;
  onSave(rows: TodoRow[]): void;
  onCancel(): void;
}

const verbKeys: Record<string, Verb> = { p: 'pick', r: 'reword', e: 'edit', s: 'squash', f: 'fixup', d: 'drop' };
const sensorOptions = { activationConstraint: { distance: 4 } };

function moved(rows: TodoRow[], id: number, by: number): TodoRow[] {
  const from = rows.findIndex((row) => row.id === id);
  const to = Math.max(0, Math.min(rows.length - 1, from + by));
  const rest = rows.filter((row) => row.id !== id);
  return to === from ? rows : [...rest.slice(0, to), ...rows.slice(from, from + 1), ...rest.slice(to)];
}

/** The distance that dnd-kit reports is that of the last render, so a quick drop would fall short by it. */
function useRowAtPointer(list: RefObject<HTMLElement | null>): () => number {
  const y = useRef(0);
  useEffect(() => {
    const follow = ({ clientY }: PointerEvent): void => void (y.current = clientY);
    addEventListener('pointermove', follow, true);
    return () => removeEventListener('pointermove', follow, true);
  }, []);
  return () => Math.floor((y.current - (list.current?.getBoundingClientRect().top ?? 0)) / rowHeight);
}

/** Git's todo list, line for line, with a preview of how each commit would fare. */
export function TodoEditor({ given, running, onSave, onCancel }: Props): ReactElement {
  const [{ versions, at }, setHistory] = useState(() => {
    const kept = keptRows(given);
    return kept ? { versions: [given, kept], at: 1 } : { versions: [given], at: 0 };
  });
  const [drag, setDrag] = useState<{ id: number; by: number } | null>(null);
  const [cursor, setCursor] = useState(given[0]?.id);
  const sensors = useSensors(useSensor(PointerSensor, sensorOptions));
  const list = useRef<HTMLUListElement>(null);
  const rowAtPointer = useRowAtPointer(list);
  const rows = versions[at] ?? given;
  useEffect(() => keepRows(given, rows), [given, rows]);
  const isStranded = !running && foldsIntoNothing(rows);
  const shown = drag ? moved(rows, drag.id, drag.by) : rows;
  const { data, problem, loading, progress } = useQuery('tool.previewTodo', { rows: shown });
  const lanes = todoLanes(shown);
  const width = [...lanes.values()].reduce((most, each) => Math.max(most, each ? lanesUsed(each) : 1), 1);
  const results = new Map(data?.map((result) => [result.id, result]));
  const conflicts = data?.filter(({ state }) => state === 'conflict').length ?? 0;

  const edit = (next: TodoRow[]): void => {
    if (next !== rows) setHistory({ versions: [...versions.slice(0, at + 1), next], at: at + 1 });
  };
  const travel = (by: number): void =>
    setHistory({ versions, at: Math.max(0, Math.min(versions.length - 1, at + by)) });
  const setVerb = (row: TodoRow, verb: Verb): void =>
    edit(rows.map((other) => (other === row ? withVerb(row, verb) : other)));

  function aim({ active }: DragMoveEvent): { id: number; by: number } {
    const id = Number(active.id);
    return { id, by: rowAtPointer() - rows.findIndex((row) => row.id === id) };
  }

  function move({ id, by }: { id: number; by: number }): void {
    const next = moved(rows, id, by);
    edit(next);
    announce(`Moved to line ${next.findIndex((row) => row.id === id) + 1} of ${next.length}.`);
  }

  function onKey(event: KeyboardEvent, row: TodoRow, index: number): void {
    const { key, altKey, shiftKey } = event;
    const command = event.ctrlKey || event.metaKey;
    const next = rowAfterKey(key, index, rows.length);
    const verb = command || altKey ? undefined : verbKeys[key];
    if (command && /^[zy]$/i.test(key)) travel(shiftKey || key === 'y' ? 1 : -1);
    else if (event.target !== event.currentTarget) return;
    else if (next !== null && altKey) move({ id: row.id, by: next - index });
    else if (next !== null) setCursor(rows[next]?.id);
    else if (verb && verbOf(row)) setVerb(row, verb);
    else return;
    event.preventDefault();
  }

  const summary = isStranded
    ? 'The first commit has none before it to be squashed into. Pick it, or move it down.'
    : problem
      ? `${problem.message} ${problem.cure}`
      : conflicts
        ? `Git will stop at ${count(conflicts, 'conflict')}, which you can then resolve in Respin.`
        : data && 'Every commit applies cleanly.';
  return (
    <>
      <header className="header cluster todo-header">
        <h1 className="todo-title">{running ? 'What is left of the rebase' : 'Git is about to rebase'}</h1>
        <span className="muted clip grow">Oldest first. Drag a row or press Alt+↑ ↓ to move it.</span>
        <IconButton icon={Undo2} label="Undo" disabled={at === 0} onClick={() => travel(-1)} />
        <IconButton icon={Redo2} label="Redo" disabled={at === versions.length - 1} onClick={() => travel(1)} />
      </header>
      <DndContext
        sensors={sensors}
        accessibility={{ announcements: silence, restoreFocus: false }}
        onDragMove={(event) => setDrag(aim(event))}
        onDragCancel={() => setDrag(null)}
        onDragEnd={(event) => {
          setDrag(null);
          move(aim(event));
        }}
      >
        <div className="scroll">
          <ul ref={list} className="todo-list" aria-label="Plan" style={{ height: rows.length * rowHeight }}>
            {rows.map((row, index) => (
              <TodoLine
                key={row.id}
                row={row}
                result={results.get(row.id)}
                top={(drag ? shown.indexOf(row) : index) * rowHeight}
                lanes={lanes.get(row.id)}
                width={width}
                hasCursor={row.id === cursor}
                onFocus={() => setCursor(row.id)}
                onKey={(event) => onKey(event, row, index)}
                onVerb={(verb) => setVerb(row, verb)}
                onRemove={() => {
                  edit(rows.filter((other) => other !== row));
                  setCursor((rows[index + 1] ?? rows[index - 1])?.id);
                }}
              />
            ))}
          </ul>
        </div>
      </DndContext>
      <footer className="footer cluster">
        <span className="muted clip grow" role="status">
          {summary}
        </span>
        {loading && <Working doing="Trying the list" progress={progress} />}
        <Button onClick={onCancel}>{running ? 'Cancel' : 'Cancel the rebase'}</Button>
        <Button
          variant="primary"
          large
          whyNot={isStranded && 'The oldest commit has nothing to be squashed into.'}
          onClick={() => onSave(rows)}
        >
          {running ? 'Save the list' : 'Start the rebase'}
        </Button>
      </footer>
    </>
  );
}
