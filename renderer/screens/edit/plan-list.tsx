import { useDraggable } from '@dnd-kit/core';
import {
  type ComponentProps,
  type ReactElement,
  type ReactNode,
  type RefObject,
  useCallback,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
} from 'react';
import { destinations } from '../../../app/model/plan/add';
import { foldTargets, stepOf, stepsById } from '../../../app/model/plan/graph';
import type { StepId } from '../../../app/model/plan/schema';
import { movedSteps } from '../../../app/model/rows/moved';
import { isEditable } from '../../../app/model/rows/places';
import { lanesUsed } from '../../parts/graph/lanes';
import { useLoadedCommits } from '../../state/commits';
import { useHistory } from '../../state/history';
import { useAreStepsCurrent } from '../../state/verdicts';
import { useView } from '../../state/view';
import { type MenuEntry, RightClickMenu } from '../../ui/menu';
import { rowHeight, useRows } from '../../ui/rows';
import { useRelations } from './dependencies';
import { DragCard } from './drag-area';
import { type DragData, useDrag } from './drag/drag';
import { dragFrom, listed } from './plan-input';
import { PlanRow, type PlanRowProps } from './plan-row';
import { refocusPlan } from './refocus';
import { refMenu } from './refs/ref-menu';
import { rowMenu } from './step-menu';
import type { List } from './use-list';
import { reveal, usePlace } from './use-place';

const widestGraph = 10;
/** Commits are asked for in whole pages, and one more on either side, so that scrolling seldom has to wait. */
const pageSize = 50;
const noLabels: string[] = [];

/** What the plan does to each step that its own fields do not tell. */
function useMarks({
  plan,
  side,
}: List): (key: StepId) => Pick<PlanRowProps, 'step' | 'message' | 'joins' | 'isMoved' | 'destination'> {
  const today = useHistory((store) => store.today);
  return useMemo(() => {
    const byId = stepsById(side === 'result' ? [] : plan.steps);
    const targets = foldTargets(plan);
    const joins = new Map<StepId | null, number>();
    for (const target of targets.values()) joins.set(target, (joins.get(target) ?? 1) + 1);
    const sent = destinations(plan);
    const sentCommits = new Map(Array.from(sent, ([id, ref]) => [byId.get(id)?.source, ref]));
    const moved = today && movedSteps(today, plan);
    return (key) => {
      const step = byId.get(key);
      const isJoined = step?.joined?.of.every((id) => targets.get(id) === key);
      const message = side === 'today' ? undefined : isJoined ? step?.joined?.message : step?.message;
      const destination =
        sent.get(key) ?? (step?.action === 'drop' && step.source ? sentCommits.get(step.source) : undefined);
      return { step, message, joins: joins.get(key), isMoved: !!moved?.has(key), destination };
    };
  }, [plan, side, today]);
}

/** One draggable for all rows, since dnd-kit renders each of its own again whenever a drag starts or ends. */
function Draggable({ ref, onPointerDown, ...rest }: ComponentProps<'div'>): ReactElement {
  const data: DragData = { start: dragFrom };
  const { setNodeRef, listeners } = useDraggable({ id: 'rows', data });
  const attach = useCallback(
    (element: HTMLDivElement | null): void => {
      setNodeRef(element);
      if (typeof ref === 'function') ref(element);
    },
    [setNodeRef, ref],
  );
  return (
    <div
      ref={attach}
      {...rest}
      onPointerDown={(event) => {
        onPointerDown?.(event);
        listeners?.onPointerDown?.(event);
      }}
    />
  );
}

function DropLine({
  positionOf,
  scroller,
}: {
  positionOf(key: string): number;
  scroller: RefObject<HTMLElement | null>;
}): ReactNode {
  const drag = useDrag((store) => (store.drag?.kind === 'ref' ? null : store.drag));
  const oldestFirst = useView((view) => view.oldestFirst);
  const place = drag?.place?.side === 'into' ? null : drag?.place;
  const gap = place ? positionOf(place.key) + Number((place.side === 'after') === oldestFirst) : null;
  const byKeyboard = drag?.kind === 'steps' && drag.byKeyboard;
  useEffect(
    () => void (byKeyboard && gap !== null && scroller.current && reveal(scroller.current, gap)),
    [byKeyboard, gap, scroller],
  );
  return (
    gap !== null && (
      <div className="drop-line" style={{ top: Math.max(1, gap * rowHeight) }}>
        <DragCard byKeyboard />
      </div>
    )
  );
}

/** The history as a graph, whose rows are also the plan's steps. */
export function PlanList({ list }: { list: List }): ReactElement {
  const { rows, lanes, labels, plan, history, side } = list;
  const areStepsCurrent = useAreStepsCurrent();
  const oldestFirst = useView((view) => view.oldestFirst);
  const selection = useView((view) => (view.selection?.kind === 'steps' ? view.selection : null));
  const scroller = useRef<HTMLDivElement>(null);
  const clickedRef = useRef<string | null>(null);
  const marksOf = useMarks(list);
  const selected = useMemo(() => new Set(selection?.ids), [selection]);
  const relations = useRelations(selection?.cursor);

  const all = rows?.all ?? [];
  const isPlanned = side === 'planned' && !!lanes;
  Object.assign(listed, { rows: all, isPlanned });
  const flip = (index: number): number => (oldestFirst && index >= 0 ? all.length - 1 - index : index);
  const positionOf = (key: string | null | undefined): number => flip(rows?.indexOf(key ?? '') ?? -1);
  const cursor = positionOf(selection?.cursor);
  const head = Math.max(0, positionOf(side === 'planned' ? (stepOf(plan.head) ?? plan.scope.onto) : plan.scope.tip));
  const home = oldestFirst ? Math.max(0, positionOf(plan.scope.onto)) : head;
  const tabStop = cursor < 0 ? home : cursor;
  const virtual = useRows(scroller, all.length, tabStop);
  const onScroll = usePlace(scroller, {
    view: `${plan.scope.branch} ${oldestFirst}`,
    history,
    isFiltered: !lanes,
    home,
    cursor,
    height: virtual.scrollRect?.height,
    positionOf,
    keyAt: (position) => all[flip(position)]?.key,
  });

  const items = virtual.getVirtualItems();
  const { startIndex = 0, endIndex = 0 } = virtual.range ?? {};
  const first = Math.max(0, Math.floor(startIndex / pageSize) - 1) * pageSize;
  const near = Array.from(
    { length: Math.min(all.length, endIndex + 2 * pageSize - (endIndex % pageSize)) - first },
    (_, n) => first + n,
  );
  useLoadedCommits([...near, tabStop].map((position) => all[flip(position)]?.oid ?? null));
  const inSight = items.filter(({ index }) => index !== tabStop || (index >= startIndex && index <= endIndex));
  const used = inSight.flatMap(({ index }) => lanes?.at(flip(index)) ?? []).map(lanesUsed);
  const width = Math.min(widestGraph, Math.max(1, ...used));

  // React moves a row by taking it out of the page, which drops the focus; so look before it does.
  const hadFocus = scroller.current?.querySelector('[data-plan-rows]')?.contains(document.activeElement);
  useLayoutEffect(() => void (hadFocus && refocusPlan()));

  function menu(): MenuEntry[] {
    if (clickedRef.current) return refMenu(clickedRef.current);
    return selection ? rowMenu(selection.cursor, labels.get(selection.cursor) ?? []) : [];
  }
  return (
    <div
      ref={scroller}
      className="scroll plan-scroller"
      onScroll={onScroll}
      onContextMenuCapture={({ target }) => {
        clickedRef.current =
          (target instanceof Element && target.closest('[data-ref]')?.getAttribute('data-ref')) || null;
      }}
    >
      <RightClickMenu items={menu} onClosed={refocusPlan}>
        <Draggable
          className="virtual"
          data-plan-rows={isPlanned ? 'planned' : 'other'}
          aria-busy={!areStepsCurrent}
          role="list"
          aria-label="Plan"
          aria-describedby="plan-keys"
          style={{ height: virtual.getTotalSize() }}
        >
          {items.map(({ index, start }) => {
            const row = all[flip(index)];
            return (
              row && (
                <PlanRow
                  key={row.key}
                  id={row.key}
                  oid={row.oid}
                  {...marksOf(row.key)}
                  side={side}
                  isOwn={isEditable(row, plan.scope)}
                  merges={row.parents.length > 1}
                  lanes={inSight.some((item) => item.index === index) ? lanes?.at(flip(index)) : undefined}
                  width={width}
                  labels={labels.get(row.key) ?? noLabels}
                  top={start}
                  relation={row.oid ? relations.get(row.oid) : undefined}
                  position={index + 1}
                  total={all.length}
                  selected={selected.has(row.key)}
                  isCursor={index === tabStop}
                />
              )
            );
          })}
        </Draggable>
      </RightClickMenu>
      <DropLine positionOf={positionOf} scroller={scroller} />
      <p id="plan-keys" hidden>
        Space lifts a commit, the arrow keys move it, and Space puts it down. P picks, R rewords, S squashes, F fixes up
        and D drops.
      </p>
    </div>
  );
}
