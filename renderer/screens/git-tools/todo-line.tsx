import { useDraggable } from '@dnd-kit/core';
import { Check, GripVertical, X } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useEffect } from 'react';
import type { RowPreview } from '../../../app/api/contract';
import { commandOf, type TodoRow, type Verb, verbOf, verbs } from '../../../app/model/plan/todo-file';
import { describeCause } from '../../../app/model/preview/describe';
import type { RowLanes } from '../../../app/model/rows/lanes';
import { listOf, show } from '../../../app/model/text/show';
import '../../parts/graph/history.css';
import { Lanes } from '../../parts/graph/lanes';
import { Badge } from '../../ui/badge';
import { IconButton } from '../../ui/button';
import { classes } from '../../ui/classes';

interface Props {
  row: TodoRow;
  result: RowPreview | undefined;
  lanes: RowLanes | undefined;
  width: number;
  top: number;
  hasCursor: boolean;
  onFocus(): void;
  onKey(event: KeyboardEvent): void;
  onVerb(verb: Verb): void;
  onRemove(): void;
}

const meanings: Record<string, string> = {
  pick: 'Keep it',
  reword: 'Keep it, and ask for a new message',
  edit: 'Keep it, and pause to change it',
  squash: 'Join it to the one above, with both messages',
  fixup: 'Join it to the one above, without its message',
  'fixup -C': 'Join it to the one above, with only this message',
  drop: 'Leave it out',
  label: 'names this point',
  reset: 'goes back to a named point',
  merge: 'makes a merge',
  'update-ref': 'moves this branch here',
  exec: 'runs this command',
  break: 'pauses here',
  noop: 'does nothing',
};

export function TodoLine({
  row,
  result,
  lanes,
  width,
  top,
  hasCursor,
  onFocus,
  onKey,
  onVerb,
  onRemove,
}: Props): ReactElement {
  const { node, setNodeRef, listeners, isDragging } = useDraggable({ id: row.id });
  const [command, verb] = [commandOf(row), verbOf(row)];
  // Moving an element in the document takes its focus away.
  useEffect(() => {
    if (hasCursor && !isDragging && !node.current?.contains(document.activeElement)) node.current?.focus();
  }, [hasCursor, isDragging, node, top]);
  const [, id, subject] = /^\s*\S+(?:\s+-[cC])?\s+(\S+)\s*(?:# )?(.*)/.exec(show(row.text)) ?? [];

  return (
    <li
      ref={setNodeRef}
      {...listeners}
      className={classes(
        'virtual-row',
        'todo-line',
        hasCursor && 'selected',
        verb === 'drop' && 'left-out',
        isDragging && 'lifted',
      )}
      style={{ top }}
      tabIndex={hasCursor ? 0 : -1}
      onFocus={onFocus}
      onKeyDown={onKey}
    >
      <GripVertical className="muted" />
      {lanes && <Lanes lanes={lanes} width={width} filled={!!verb && verb !== 'drop'} flipped />}
      {verb ? (
        <>
          <select
            aria-label="Action"
            title={meanings[verb]}
            tabIndex={hasCursor ? 0 : -1}
            value={verb}
            onPointerDown={(event) => event.stopPropagation()}
            onChange={(event) => onVerb(verbs.find((known) => known === event.target.value) ?? verb)}
          >
            {verbs.map((known) => (
              <option key={known} title={meanings[known]}>
                {known}
              </option>
            ))}
          </select>{' '}
          <span className="mono muted">{id?.slice(0, 7)}</span>{' '}
          <span className="clip grow todo-subject">{subject}</span>{' '}
        </>
      ) : (
        <>
          <code className="clip">{show(row.text)}</code>{' '}
          <span className="grow clip muted">
            {command ? meanings[command.kind] : <Badge tone="amber">Respin does not know this command</Badge>}
          </span>
        </>
      )}
      {result && <State result={result} />}
      {!verb && (
        <IconButton
          variant="quiet"
          icon={X}
          label="Remove this line"
          tabIndex={hasCursor ? 0 : -1}
          onClick={onRemove}
        />
      )}
    </li>
  );
}

function State({ result: { state, conflicts } }: { result: RowPreview }): ReactElement | null {
  const cause = conflicts[0]?.cause;
  if (state === 'clean' || state === 'unchanged')
    return <Check role="img" aria-label="applies cleanly" className="todo-clean" />;
  if (state === 'waiting') return <Badge tone="amber">waits on the conflict above</Badge>;
  if (state === 'empty') return <Badge>becomes empty</Badge>;
  if (state !== 'conflict') return null;
  const paths = conflicts.map(({ path }) => path);
  return (
    <Badge tone="red" title={cause ? describeCause(cause).join('') : paths.join('\n')}>
      <span className="clip">conflict in {listOf(paths, 2)}</span>
    </Badge>
  );
}
