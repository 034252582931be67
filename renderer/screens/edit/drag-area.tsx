import {
  DndContext,
  DragOverlay,
  PointerSensor,
  useSensor,
  useSensors,
  type DragStartEvent,
  type Modifier,
} from '@dnd-kit/core';
import { GripVertical } from 'lucide-react';
import { useEffect, type ReactElement, type ReactNode } from 'react';
import { isOid } from '../../../app/model/git/oid';
import type { StepId } from '../../../app/model/plan/schema';
import { currentPlan } from '../../state/plan';
import { useView } from '../../state/view';
import { silence } from '../../ui/announce';
import { Badge } from '../../ui/badge';
import { rowHeight } from '../../ui/rows';
import { cancelDrag, dragLabel, drop, setDrag, useDrag, type Drag } from './drag/drag';
import { gapAt, stepAt } from './drag/drop-targets';

/** Where the pointer is decides the target. Rows are virtual and equally high, so that is arithmetic. */
function aim(drag: Drag, x: number, y: number): Drag {
  if (drag.kind === 'branch') {
    const row = document.elementsFromPoint(x, y).find((element) => element.hasAttribute('data-commit'));
    const commit = row?.getAttribute('data-commit');
    const onto = isOid(commit) ? commit : null;
    return onto === drag.onto ? drag : { ...drag, onto };
  }
  const { gap, into } = aimInPlan(drag, x, y);
  if (drag.kind === 'changes') return gap === drag.gap && into === drag.into ? drag : { ...drag, gap, into };
  return gap === drag.gap ? drag : { ...drag, gap };
}

function aimInPlan(drag: Drag, x: number, y: number): { gap: number | null; into: StepId | null } {
  const list = document.querySelector('[data-plan-rows]');
  const [rows, view] = [list?.getBoundingClientRect(), list?.parentElement?.getBoundingClientRect()];
  if (!rows || !view || x < rows.left || x > rows.right) return { gap: null, into: null };

  const plan = currentPlan();
  const total = plan.steps.length;
  const shown = (Math.min(view.bottom, Math.max(view.top, y)) - rows.top) / rowHeight;
  const exact = Math.min(total, Math.max(0, useView.getState().oldestFirst ? shown : total - shown));
  const into = drag.kind === 'changes' ? stepAt(plan, exact) : null;
  return { gap: into ? null : gapAt(plan, drag.kind === 'steps' ? drag.ids : [], exact), into };
}

function followPointer(): () => void {
  let pointer: { clientX: number; clientY: number } | undefined;
  const update = (event: Event): void => {
    if (event instanceof PointerEvent) pointer = event;
    const { drag } = useDrag.getState();
    if (!drag || !pointer || (drag.kind === 'steps' && drag.byKeyboard)) return;
    const aimed = aim(drag, pointer.clientX, pointer.clientY);
    if (aimed !== drag) setDrag(aimed);
  };
  const listening = new AbortController();
  for (const type of ['pointermove', 'pointerup', 'scroll'])
    addEventListener(type, update, { capture: true, signal: listening.signal });
  return () => listening.abort();
}

function onDragStart({ active }: DragStartEvent): void {
  const start: unknown = active.data.current?.start;
  if (typeof start === 'function') setDrag(start());
}

/** A row of the plan is carried as it is. Anything else hangs from the pointer, clear of the row that it is aimed at. */
const besidePointer: Modifier = ({ transform, activatorEvent, activeNodeRect }) => {
  if (useDrag.getState().drag?.kind === 'steps' || !(activatorEvent instanceof PointerEvent) || !activeNodeRect)
    return transform;
  const [x, y] = [activatorEvent.clientX - activeNodeRect.left + 12, activatorEvent.clientY - activeNodeRect.top + 18];
  return { ...transform, x: transform.x + x, y: transform.y + y };
};
const modifiers = [besidePointer];

const sensorOptions = { activationConstraint: { distance: 4 } };

/** Everything that can be dragged on the Edit screen lives inside this. */
export function DragArea({ children }: { children: ReactNode }): ReactElement {
  const sensors = useSensors(useSensor(PointerSensor, sensorOptions));
  useEffect(followPointer, []);
  return (
    <DndContext
      sensors={sensors}
      autoScroll={{ threshold: { x: 0, y: 0.08 }, acceleration: 12 }}
      accessibility={{ announcements: silence, restoreFocus: false }}
      onDragStart={onDragStart}
      onDragEnd={() => drop()}
      onDragCancel={cancelDrag}
    >
      {children}
      <DragOverlay dropAnimation={null} modifiers={modifiers}>
        <DragCard />
      </DragOverlay>
    </DndContext>
  );
}

export function DragCard(): ReactElement | null {
  const { drag, verdict } = useDrag();
  return (
    drag && (
      <div className={`drag-card cluster ${drag.kind}`}>
        <GripVertical className="muted" />
        <span className="clip grow">{dragLabel(drag)}</span>
        <span className="cluster verdict">
          <Badge tone={verdict?.tone}>
            <span className="clip">{verdict?.text ?? 'trying…'}</span>
          </Badge>
        </span>
      </div>
    )
  );
}
