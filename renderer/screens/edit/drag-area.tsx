import { DndContext, type DragStartEvent, PointerSensor, useSensor, useSensors } from '@dnd-kit/core';
import { GripVertical } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useRef } from 'react';
import { isOid } from '../../../app/model/git/oid';
import { type Place, placeAt } from '../../../app/model/rows/places';
import { plannedRows } from '../../state/history';
import { currentPlan } from '../../state/plan';
import { useView } from '../../state/view';
import { silence } from '../../ui/announce';
import { Badge } from '../../ui/badge';
import { rowHeight } from '../../ui/rows';
import { cancelDrag, type Drag, dragLabel, drop, setDrag, useDrag } from './drag/drag';

/** Where the pointer is decides the target. Rows are virtual and equally high, so that is arithmetic. */
function aim(drag: Drag, x: number, y: number): Drag {
  if (drag.kind === 'ref') {
    const row = document.elementsFromPoint(x, y).find((element) => element.hasAttribute('data-commit'));
    const commit = row?.getAttribute('data-commit');
    const onto = isOid(commit) ? commit : null;
    return onto === drag.onto ? drag : { ...drag, onto };
  }
  const found = placeUnder(x, y);
  // A copy is always a commit of its own.
  const place: Place | null = drag.kind === 'commit' && found?.side === 'into' ? { ...found, side: 'after' } : found;
  return place?.key === drag.place?.key && place?.side === drag.place?.side ? drag : { ...drag, place };
}

function placeUnder(x: number, y: number): Place | null {
  const list = document.querySelector('[data-plan-rows="planned"]');
  const [box, view] = [list?.getBoundingClientRect(), list?.parentElement?.getBoundingClientRect()];
  if (!box || !view || x < box.left || x > box.right) return null;
  const rows = plannedRows();
  const shown = (Math.min(view.bottom, Math.max(view.top, y)) - box.top) / rowHeight;
  return placeAt(rows, currentPlan(), useView.getState().oldestFirst ? rows.all.length - shown : shown);
}

/** The card hangs beside the pointer, clear of the row that it is aimed at. */
function followPointer(card: HTMLElement | null): () => void {
  let pointer: { clientX: number; clientY: number } | undefined;
  const update = (event: Event): void => {
    if (event instanceof PointerEvent) pointer = event;
    const { drag } = useDrag.getState();
    if (!card || !drag || !pointer || (drag.kind === 'steps' && drag.byKeyboard)) return;
    const aimed = aim(drag, pointer.clientX, pointer.clientY);
    card.style.translate = `${pointer.clientX + 14}px ${pointer.clientY + 20}px`;
    if (aimed !== drag) setDrag(aimed);
  };
  const listening = new AbortController();
  for (const type of ['pointermove', 'pointerup', 'scroll'])
    addEventListener(type, update, { capture: true, signal: listening.signal });
  return () => listening.abort();
}

function onDragStart({ active, activatorEvent }: DragStartEvent): void {
  const start: unknown = active.data.current?.start;
  if (typeof start === 'function') setDrag(start(activatorEvent.target));
}

const sensorOptions = { activationConstraint: { distance: 4 } };

/** Everything that can be dragged on the Edit screen lives inside this. */
export function DragArea({ children }: { children: ReactNode }): ReactElement {
  const sensors = useSensors(useSensor(PointerSensor, sensorOptions));
  const card = useRef<HTMLDivElement>(null);
  useEffect(() => followPointer(card.current), []);
  return (
    <DndContext
      sensors={sensors}
      autoScroll={{ threshold: { x: 0, y: 0.08 }, acceleration: 12, layoutShiftCompensation: false }}
      accessibility={{ announcements: silence, restoreFocus: false }}
      onDragStart={onDragStart}
      onDragEnd={() => drop()}
      onDragCancel={cancelDrag}
    >
      {children}
      <div ref={card} className="at-pointer">
        <DragCard byKeyboard={false} />
      </div>
    </DndContext>
  );
}

export function DragCard({ byKeyboard }: { byKeyboard: boolean }): ReactElement | null {
  const { drag, verdict } = useDrag();
  if (!drag || (drag.kind === 'steps' && drag.byKeyboard) !== byKeyboard) return null;
  return (
    <div className="drag-card cluster">
      <GripVertical className="muted" />
      <span className="clip grow">{dragLabel(drag)}</span>
      <span className="cluster verdict">
        <Badge tone={verdict?.tone}>
          <span className="clip">{verdict?.text ?? 'trying…'}</span>
        </Badge>
      </span>
    </div>
  );
}
