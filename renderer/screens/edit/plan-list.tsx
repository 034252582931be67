import { useDeferredValue, useEffect, useLayoutEffect, useMemo, useRef, type ReactElement } from 'react';
import { destinations } from '../../../app/model/plan/add';
import { foldTargets, layOut } from '../../../app/model/plan/graph';
import { isLong } from '../../state/engine/long-plan';
import { usePlan } from '../../state/plan';
import { useAreStepsCurrent } from '../../state/verdicts';
import { useView } from '../../state/view';
import { classes } from '../../ui/classes';
import { RightClickMenu } from '../../ui/menu';
import { rowHeight, useRows } from '../../ui/rows';
import { actionMenu, stepsFor } from './actions';
import { useRelations } from './dependencies';
import { DragCard } from './drag-area';
import { useDrag } from './drag/drag';
import { PlanRow } from './plan-row';
import { refocusPlan } from './refocus';
import { stepMenu } from './step-menu';

export function PlanList(): ReactElement {
  const latest = usePlan();
  const areStepsCurrent = useAreStepsCurrent();
  // An edit to a long plan uses up its task, so the rows follow in the next.
  const deferred = useDeferredValue(isLong(latest) ? latest : null);
  const plan = deferred && isLong(latest) && deferred.scope.branch === latest.scope.branch ? deferred : latest;
  const oldestFirst = useView((view) => view.oldestFirst);
  const selection = useView((view) => (view.selection?.kind === 'steps' ? view.selection : null));
  const drag = useDrag((store) => (store.drag?.kind === 'branch' ? null : store.drag));
  const scroller = useRef<HTMLDivElement>(null);

  const shown = useMemo(() => {
    const aside = layOut(plan.steps, plan.head).filter(({ depth }) => depth > 0);
    const depths = new Map(aside.map(({ step, depth }) => [step.id, depth]));
    const targets = foldTargets(plan);
    const sent = destinations(plan);
    const rows = plan.steps.map((step) => {
      const isJoined = step.joined?.of.every((id) => targets.get(id) === step.id);
      return {
        step,
        depth: depths.get(step.id) ?? 0,
        message: isJoined ? step.joined?.message : step.message,
        destination: sent.get(step.id),
      };
    });
    return oldestFirst ? rows : rows.reverse();
  }, [plan, oldestFirst]);
  const selected = useMemo(() => new Set(selection?.ids), [selection]);
  const relations = useRelations(selection?.cursor);
  const cursor = shown.findIndex(({ step }) => step.id === selection?.cursor);
  const list = useRows(scroller, shown.length, Math.max(cursor, 0));

  // React moves a row by taking it out of the page, which drops the focus; so look before it does.
  const hadFocus = scroller.current?.querySelector('[data-plan-rows]')?.contains(document.activeElement);
  useLayoutEffect(() => void (hadFocus && refocusPlan()));
  // A card that appears beneath the list must not cover the selected row.
  const height = list.scrollRect?.height;
  useEffect(() => void (cursor >= 0 && list.scrollToIndex(cursor)), [cursor, list, height]);

  const gapRow = drag?.gap == null ? null : oldestFirst ? drag.gap : shown.length - drag.gap;
  const followsKeys = drag?.kind === 'steps' && drag.byKeyboard;
  useEffect(
    () => void (followsKeys && gapRow !== null && list.scrollToIndex(Math.min(gapRow, shown.length - 1))),
    [followsKeys, gapRow, list, shown.length],
  );

  return (
    <div ref={scroller} className="scroll plan-scroller">
      <RightClickMenu
        items={() =>
          selection ? [...actionMenu(stepsFor(selection.cursor)), 'separator', ...stepMenu(selection.cursor)] : []
        }
        onClosed={refocusPlan}
      >
        <div
          className="virtual"
          data-plan-rows
          aria-busy={!areStepsCurrent}
          role="list"
          aria-label="Plan"
          aria-describedby="plan-keys"
          style={{ height: list.getTotalSize() }}
        >
          {list.getVirtualItems().map(({ index, start }) => {
            const row = shown[index];
            return (
              row && (
                <PlanRow
                  key={row.step.id}
                  {...row}
                  top={start}
                  relation={relations.get(row.step.source)}
                  position={index + 1}
                  total={shown.length}
                  selected={selected.has(row.step.id)}
                  isCursor={index === Math.max(cursor, 0)}
                />
              )
            );
          })}
        </div>
      </RightClickMenu>
      {gapRow !== null && (
        <div
          className={classes('drop-line', gapRow === shown.length && 'last')}
          style={{ top: Math.max(1, Math.min(gapRow * rowHeight, list.getTotalSize() - 2)) }}
        >
          {followsKeys && <DragCard />}
        </div>
      )}
      <p id="plan-keys" hidden>
        Space lifts a commit, the arrow keys move it, and Space puts it down. P picks, R rewords, S squashes, F fixes up
        and D drops.
      </p>
    </div>
  );
}
