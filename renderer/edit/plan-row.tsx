import { useDraggable } from '@dnd-kit/core';
import { ArrowDown, ArrowUp, ChevronDown, Cloud, GitMerge, GripVertical, UserRound } from 'lucide-react';
import { memo, type ReactElement } from 'react';
import { folds, isMerge } from '../../app/plan/graph';
import type { Step } from '../../app/plan/schema';
import { shortId, subjectOf } from '../../app/text/show';
import { BuildMark } from '../review/build-mark';
import { useCommit } from '../stores/commits';
import { useStepResult } from '../stores/preview';
import { useRepository } from '../stores/repository';
import { resolveStep, selectStep, useView } from '../stores/view';
import { classes } from '../ui/classes';
import { Menu } from '../ui/menu';
import { actionMenu, actions, stepsFor, useMessageFocus } from './actions';
import { setDrag, useDrag, type DragData } from './drag';
import { lift, onRowKey, selectRow } from './plan-input';
import { StepStateBadge } from './step-state';

interface PlanRowProps {
  step: Step;
  /** The message that it has together with what is squashed into it, if the user wrote one. */
  message: string | undefined;
  depth: number;
  top: number;
  position: number;
  total: number;
  selected: boolean;
  /** The one row that Tab stops at. */
  isCursor: boolean;
}

/** After a menu, the focus goes back to the plan, unless the user is about to write a message. */
export function refocusPlan(): void {
  if (useMessageFocus.getState().wanted || document.activeElement?.tagName === 'TEXTAREA') return;
  document.querySelector<HTMLElement>('[data-plan-rows] > [tabindex="0"]')?.focus({ preventScroll: true });
}

export const PlanRow = memo(function PlanRow({
  step,
  message,
  depth,
  top,
  position,
  total,
  selected,
  isCursor,
}: PlanRowProps): ReactElement {
  const { id, action, source } = step;
  const commit = useCommit(source);
  const result = useStepResult(id);
  const { user } = useRepository();
  const Arrow = useView((view) => view.oldestFirst) ? ArrowUp : ArrowDown;
  const isLifted = useDrag(({ drag }) => drag?.kind === 'steps' && drag.ids.includes(id));
  const data: DragData = { start: () => lift(id, false) };
  const { setNodeRef, listeners } = useDraggable({ id, data, disabled: isMerge(step) });
  const subject = message === undefined ? commit?.subject : subjectOf(message);
  const isForeign = commit && commit.author.email.toLowerCase() !== user?.email.toLowerCase();
  const isLeftOut = action === 'drop' || result?.state === 'empty';
  const selectUnlessSelected = (): void => void (selected || selectStep(id));

  return (
    <div
      ref={setNodeRef}
      role="listitem"
      aria-posinset={position}
      aria-setsize={total}
      aria-current={selected || undefined}
      tabIndex={isCursor ? 0 : -1}
      className={classes(
        'virtual-row plan-row',
        selected && 'selected',
        isLifted && 'lifted',
        isLeftOut && 'left-out',
        folds(action) && 'folded',
      )}
      style={{ top }}
      {...listeners}
      onClick={(event) => selectRow(id, event)}
      onDoubleClick={() => result?.conflicts.length && resolveStep(id)}
      onContextMenu={selectUnlessSelected}
      onFocus={(event) => event.target.matches(':focus-visible') && selectUnlessSelected()}
      onBlur={() => {
        const { drag } = useDrag.getState();
        if (drag?.kind === 'steps' && drag.byKeyboard) setDrag(null);
      }}
      onKeyDown={(event) => event.target === event.currentTarget && onRowKey(event, id)}
    >
      {isMerge(step) ? (
        <span className="grip" title="A merge stays where it is. Other commits can move past it.">
          <GitMerge role="img" aria-label="merge" />
        </span>
      ) : (
        <span className="grip">
          <GripVertical />
        </span>
      )}
      <Menu items={() => actionMenu(stepsFor(id))} onClosed={refocusPlan}>
        <button
          type="button"
          tabIndex={-1}
          className={`badge action tone-${actions[action].tone}`}
          title={actions[action].hint}
          onClick={(event) => event.stopPropagation()}
          onPointerDown={(event) => {
            event.stopPropagation();
            selectUnlessSelected();
          }}
        >
          {action} <ChevronDown />
        </button>
      </Menu>
      {depth > 0 && (
        <span className="side" style={{ width: 10 * Math.min(depth, 5) }} title="Came in through a merge" />
      )}
      {folds(action) && <Arrow className="muted" />}
      <span className="clip subject" title={subject}>
        {subject}
      </span>
      {result && <StepStateBadge result={result} />}
      <BuildMark id={id} />
      <span className="marks">
        {commit?.published && (
          <span title="Published: a server has this commit">
            <Cloud role="img" aria-label="published" />
          </span>
        )}
        {isForeign && (
          <span title={`By ${commit.author.name}, not by you`}>
            <UserRound role="img" aria-label={`by ${commit.author.name}`} />
          </span>
        )}
      </span>
      <code className="muted step-id">{source ? shortId(source) : 'new'}</code>
    </div>
  );
});
