import { useDraggable } from '@dnd-kit/core';
import { ArrowDown, ArrowUp, ChevronDown, Cloud, GitMerge, GripVertical, Link2, UserRound } from 'lucide-react';
import { memo, type ReactElement, type ReactNode } from 'react';
import { folds, isMerge } from '../../../app/model/plan/graph';
import type { Step, StepId } from '../../../app/model/plan/schema';
import { shortId, shortRef, subjectOf } from '../../../app/model/text/show';
import { BuildMark } from '../../parts/build/build-mark';
import { StepStateBadge } from '../../parts/plan/step-state';
import { useCommit } from '../../state/commits';
import { useStepResult } from '../../state/preview';
import { useRepository } from '../../state/repository';
import { resolveStep, selectStep, useView } from '../../state/view';
import { RefBadge } from '../../ui/badge';
import { classes } from '../../ui/classes';
import { Menu } from '../../ui/menu';
import { actions } from './action-names';
import { actionMenu, stepsFor } from './actions';
import type { Relation } from './dependencies';
import { setDrag, useDrag, type DragData } from './drag/drag';
import { lift, onRowKey, selectRow } from './plan-input';
import { refocusPlan } from './refocus';

interface PlanRowProps {
  step: Step;
  /** The message that it has together with what is squashed into it, if the user wrote one. */
  message: string | undefined;
  /** The other branch that this step is bound for. */
  destination: string | undefined;
  relation: Relation | undefined;
  depth: number;
  top: number;
  position: number;
  total: number;
  selected: boolean;
  /** The one row that Tab stops at. */
  isCursor: boolean;
}

const relations: Record<Relation, string> = {
  needed: 'The selected commit builds on this one',
  'needs it': 'This commit builds on the selected one',
};

/** Every row renders again when a drag starts or ends, and when a preview arrives. So what is in it is kept apart. */
export const PlanRow = memo(function PlanRow({
  step,
  top,
  position,
  total,
  selected,
  isCursor,
  ...rest
}: PlanRowProps): ReactElement {
  const { id, action, source } = step;
  const result = useStepResult(id);
  const isLifted = useDrag(({ drag }) => drag?.kind === 'steps' && drag.ids.includes(id));
  const isDropTarget = useDrag(({ drag }) => drag?.kind === 'changes' && drag.into === id);
  const data: DragData = { start: () => lift(id, false) };
  const { setNodeRef, listeners } = useDraggable({ id, data, disabled: isMerge(step) });
  const isLeftOut = action === 'drop' || result?.state === 'empty';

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
        isDropTarget && 'drop-target',
        isLeftOut && 'left-out',
        folds(action) && 'folded',
      )}
      style={{ top }}
      {...listeners}
      onClick={(event) => selectRow(id, event)}
      onDoubleClick={() => result?.conflicts.length && resolveStep(id)}
      onContextMenu={() => selectUnlessSelected(id)}
      onFocus={(event) => event.target.matches(':focus-visible') && selectUnlessSelected(id)}
      onBlur={() => {
        const { drag } = useDrag.getState();
        if (drag?.kind === 'steps' && drag.byKeyboard) setDrag(null);
      }}
      onKeyDown={(event) => event.target === event.currentTarget && onRowKey(event, id)}
    >
      <Lead {...{ id, action, source }} {...rest} merges={isMerge(step)} />
      <Trail id={id} source={source} email={step.author?.email} />
    </div>
  );
});

function selectUnlessSelected(id: StepId): void {
  const { selection } = useView.getState();
  if (selection?.kind !== 'steps' || !selection.ids.includes(id)) selectStep(id);
}

type LeadProps = Pick<Step, 'id' | 'action' | 'source'> &
  Pick<PlanRowProps, 'message' | 'destination' | 'relation' | 'depth'> & { merges: boolean };

const Lead = memo(function Lead({
  id,
  action,
  source,
  message,
  destination,
  relation,
  depth,
  merges,
}: LeadProps): ReactElement {
  const commit = useCommit(source);
  const Arrow = useView((view) => view.oldestFirst) ? ArrowUp : ArrowDown;
  const subject = message === undefined ? commit?.subject : subjectOf(message);
  return (
    <>
      {merges ? (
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
            selectUnlessSelected(id);
          }}
        >
          {action} <ChevronDown />
        </button>
      </Menu>
      {destination && <RefBadge name={destination} title={`Goes on top of ${shortRef(destination)}`} />}
      {depth > 0 && !destination && (
        <span className="side" style={{ width: 10 * Math.min(depth, 5) }} title="Came in through a merge" />
      )}
      {folds(action) && <Arrow className="muted" />}
      <span className="clip subject" title={subject}>
        {subject}
      </span>
      {relation && (
        <span className="relation muted" title={relations[relation]}>
          <Link2 />
          <span>{relation}</span>
        </span>
      )}
    </>
  );
});

const Trail = memo(function Trail({
  id,
  source,
  email,
}: Pick<Step, 'id' | 'source'> & { email: string | undefined }): ReactElement {
  const commit = useCommit(source);
  const { user } = useRepository();
  const isForeign = commit && (email ?? commit.author.email).toLowerCase() !== user?.email.toLowerCase();
  return (
    <>
      <State id={id} />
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
    </>
  );
});

function State({ id }: Pick<Step, 'id'>): ReactNode {
  const result = useStepResult(id);
  return result && <StepStateBadge result={result} />;
}
