import { GripVertical, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { secondsOf } from '../../../app/model/combine/copy-order';
import type { Copy } from '../../../app/model/rules/schema';
import { count } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { useView } from '../../state/view';
import { announce } from '../../ui/announce';
import { IconButton } from '../../ui/button';
import { classes } from '../../ui/classes';
import { formatDay } from '../../ui/format';

interface CopyListProps {
  /** Oldest first. */
  copies: Copy[];
  chosen: Copy | undefined;
  onChoose(copy: Copy): void;
  onChange(copies: Copy[]): void;
}

/** The copies in the graph's direction. They can be dragged, or moved with Alt and an arrow key. */
export function CopyList({ copies, chosen, onChoose, onChange }: CopyListProps): ReactElement {
  const oldestFirst = useView((view) => view.oldestFirst);
  const [drag, setDrag] = useState<{ from: number; to: number } | null>(null);
  const changes = useQuery('import.changes', { copies: copies.map(({ tree, pack }) => ({ tree, pack })) }).data;
  function move(from: number, to: number): void {
    const rest = [...copies];
    rest.splice(to, 0, ...rest.splice(from, 1));
    if (!copies[to] || from === to) return;
    onChange(rest);
    announce(`Moved “${copies[from]?.name ?? ''}” to place ${to + 1} of ${copies.length}, counted from the oldest.`);
  }
  const rows = copies.map((copy, n) => {
    const change = changes?.[n];
    const parts = Object.entries(change ?? {}).flatMap(([what, files]) => (files ? [`${files} ${what}`] : []));
    return (
      <li
        key={copy.source}
        className={classes(
          'cluster copy',
          copy === chosen && 'selected',
          drag?.to === n && drag.from !== n && 'drop-target',
        )}
        draggable
        onDragStart={() => setDrag({ from: n, to: n })}
        onDragOver={(event) => {
          if (!drag) return;
          event.preventDefault();
          setDrag({ ...drag, to: n });
        }}
        onDrop={() => drag && move(drag.from, n)}
        onDragEnd={() => setDrag(null)}
      >
        <GripVertical className="muted" />
        <button
          type="button"
          className="grow"
          title={copy.source}
          aria-pressed={copy === chosen}
          onClick={() => onChoose(copy)}
          onKeyDown={(event) => {
            if (!event.altKey || !['ArrowUp', 'ArrowDown'].includes(event.key)) return;
            event.preventDefault();
            move(n, n + ((event.key === 'ArrowDown') === oldestFirst ? 1 : -1));
          }}
        >
          <span className="clip">{copy.name}</span>
          <small className="muted clip">
            {formatDay(secondsOf(copy))} · {n && change ? parts.join(', ') || 'same files' : count(copy.files, 'file')}
          </small>
        </button>
        <IconButton
          variant="quiet"
          icon={X}
          label={`Leave out ${copy.name}`}
          onClick={() => onChange(copies.filter((other) => other !== copy))}
        />
      </li>
    );
  });
  return (
    <ol className="framed" aria-label="Copies">
      {oldestFirst ? rows : rows.reverse()}
    </ol>
  );
}
