import { ArrowDown, ArrowUp, ChevronDown, Cloud, GripVertical, Link2 } from 'lucide-react';
import { memo, type ReactElement, type ReactNode, useState } from 'react';
import { parseIdentity } from '../../../app/model/git/identity';
import type { Oid } from '../../../app/model/git/oid';
import { folds } from '../../../app/model/plan/graph';
import type { Step, StepId } from '../../../app/model/plan/schema';
import type { RowLanes } from '../../../app/model/rows/lanes';
import { shortId, shortRef, subjectOf } from '../../../app/model/text/show';
import { BuildMark } from '../../parts/build/build-mark';
import { Lanes } from '../../parts/graph/lanes';
import { StepStateBadge } from '../../parts/plan/step-state';
import { useCommit } from '../../state/commits';
import { usePlanPart } from '../../state/plan';
import { usePreviewStore, useStepResult } from '../../state/preview';
import { useRepository } from '../../state/repository';
import { resolveStep, selectStep, useView } from '../../state/view';
import { Badge, RefBadge } from '../../ui/badge';
import { classes } from '../../ui/classes';
import { formatDay } from '../../ui/format';
import { Menu } from '../../ui/menu';
import { actions } from './action-names';
import { actionMenu, stepsFor } from './actions';
import type { Relation } from './dependencies';
import { setDrag, useDrag } from './drag/drag';
import { onRowKey, selectRow } from './plan-input';
import { refocusPlan } from './refocus';
import type { List } from './use-list';

export interface PlanRowProps {
  id: StepId;
  oid: Oid | null;
  step: Step | undefined;
  side: List['side'];
  /** Whether it can be edited as part of the plan's branch. */
  isOwn: boolean;
  merges: boolean;
  /** The message that the user gave it, together with what is squashed into it. */
  message: string | undefined;
  /** How many commits become this one. */
  joins: number | undefined;
  isMoved: boolean;
  /** The other branch that this step is bound for. */
  destination: string | undefined;
  relation: Relation | undefined;
  lanes: RowLanes | undefined;
  width: number;
  labels: string[];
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

/** A row renders again whenever one near it moves. So what is in it is kept apart. */
export const PlanRow = memo(function PlanRow(props: PlanRowProps): ReactElement {
  const { id, oid, step, side, isOwn, merges, lanes, width, labels, top, position, total, selected, isCursor } = props;
  const { message, joins, isMoved, destination, relation } = props;
  const action = step?.action ?? 'pick';
  const isEmptied = usePreviewStore(({ results }) => results.get(id)?.state === 'empty');
  const flipped = useView((view) => view.oldestFirst);
  const isLifted = useDrag(({ drag }) => drag?.kind === 'steps' && drag.ids.includes(id));
  const isDropTarget = useDrag(({ drag }) =>
    drag?.kind === 'ref' ? !!oid && drag.onto === oid : drag?.place?.side === 'into' && drag.place.key === id,
  );
  // A menu is most of what a row costs, so a plain row gets its own only once it is pointed at.
  const [wasPointedAt, setPointedAt] = useState(false);
  const hasMenu = action !== 'pick' || selected || wasPointedAt;
  const isLeftOut = action === 'drop' || isEmptied;
  const canMove = side === 'planned' && !merges && !!lanes;

  return (
    <div
      role="listitem"
      data-key={id}
      data-commit={side === 'result' ? undefined : (oid ?? undefined)}
      aria-posinset={position}
      aria-setsize={total}
      aria-current={selected || undefined}
      tabIndex={isCursor ? 0 : -1}
      className={classes(
        'virtual-row plan-row',
        selected && 'selected',
        isLifted && 'lifted',
        isDropTarget && !isLifted && 'drop-target',
        isLeftOut && 'left-out',
        (folds(action) || !isOwn) && 'aside',
      )}
      style={{ top }}
      onClick={(event) => selectRow(id, event)}
      onDoubleClick={() => usePreviewStore.getState().results.get(id)?.conflicts.length && resolveStep(id)}
      onContextMenu={() => selectUnlessSelected(id)}
      // After a key press, the browser also takes a click's focus for the keyboard's.
      onFocus={(event) => event.target.matches(':focus-visible') && !isPressed && selectUnlessSelected(id)}
      onMouseDown={notePress}
      onPointerMove={({ buttons }) => buttons || setPointedAt(true)}
      onBlur={() => {
        const { drag } = useDrag.getState();
        if (drag?.kind === 'steps' && drag.byKeyboard) setDrag(null);
      }}
      onKeyDown={(event) => event.target === event.currentTarget && onRowKey(event, id)}
    >
      <span className="grip">{canMove && grip}</span>
      {lanes && <Lanes {...{ lanes, width, flipped }} filled={!isLeftOut && !folds(action)} />}
      {labels.length > 0 && <Labels id={id} names={labels} side={side} />}
      <Subject
        {...{ oid, message, relation }}
        destination={action === 'drop' ? undefined : destination}
        isFolded={folds(action) && side === 'planned'}
      />
      {side !== 'result' && isOwn && (
        <Changed
          {...{ id, action, joins, isMoved, hasMenu }}
          author={oid ? step?.author : undefined}
          isAdded={id !== String(oid) && !destination}
          mark={action === 'drop' && destination ? `moved to ${shortRef(destination)}` : actions[action].mark}
        />
      )}
      <Columns oid={oid} author={side === 'planned' ? step?.author : undefined} />
    </div>
  );
});

let isPressed = false;

/** A press gives the focus within the same task. */
function notePress(): void {
  isPressed = true;
  setTimeout(() => (isPressed = false));
}

const grip = <GripVertical />;

function selectUnlessSelected(id: StepId): void {
  const { selection } = useView.getState();
  if (selection?.kind !== 'steps' || !selection.ids.includes(id)) selectStep(id);
}

const mostLabels = 3;

function Labels({ id, names, side }: Pick<PlanRowProps, 'id' | 'side'> & { names: string[] }): ReactElement {
  const { branch, follow } = usePlanPart('scope');
  const result = useStepResult(id);
  const isRewritten = side === 'planned' && !!result && result.state !== 'unchanged' && id === String(result.source);
  const sorted = [...names].sort((a, b) => Number(b === branch) - Number(a === branch));
  const hidden = sorted.slice(mostLabels);
  return (
    <>
      {sorted.slice(0, mostLabels).map((name) => {
        const stays = isRewritten && name !== branch && !follow.includes(name);
        const note = stays && {
          title: `${shortRef(name)} stays on the old version of this commit`,
          'data-stays': true,
        };
        return (
          <RefBadge
            key={name}
            name={name}
            edited={name === branch}
            data-ref={side === 'result' ? undefined : name}
            {...note}
          />
        );
      })}
      {hidden.length > 0 && <Badge title={hidden.map(shortRef).join('\n')}>+{hidden.length}</Badge>}
    </>
  );
}

type SubjectProps = Pick<PlanRowProps, 'oid' | 'message' | 'destination' | 'relation'> & { isFolded: boolean };

const Subject = memo(function Subject({ oid, message, destination, relation, isFolded }: SubjectProps): ReactElement {
  const commit = useCommit(oid);
  const Arrow = useView((view) => view.oldestFirst) ? ArrowUp : ArrowDown;
  const subject = message === undefined ? commit?.subject : subjectOf(message);
  return (
    <>
      {isFolded && <Arrow className="muted" />}
      <span className="clip subject" title={subject}>
        {subject}
      </span>
      {destination && (
        <Badge tone="green" className="state">
          {<span className="clip">for {shortRef(destination)}</span>}
        </Badge>
      )}
      {relation && (
        <span className="relation muted" title={relations[relation]}>
          <Link2 />
          <span>{relation}</span>
        </span>
      )}
    </>
  );
});

type ChangedProps = Pick<PlanRowProps, 'id' | 'joins' | 'isMoved'> &
  Pick<Step, 'action' | 'author'> & { isAdded: boolean; mark: string; hasMenu: boolean };

/** What the plan does to a commit, and how that goes. */
const Changed = memo(function Changed({
  id,
  action,
  author,
  joins,
  isMoved,
  isAdded,
  mark,
  hasMenu,
}: ChangedProps): ReactElement {
  return (
    <span className="marks">
      {hasMenu && (
        <Menu items={() => actionMenu(stepsFor(id))} align="end" onClosed={refocusPlan}>
          <button
            type="button"
            tabIndex={-1}
            className={`badge action ${action} tone-${actions[action].tone}`}
            title={actions[action].hint}
            onClick={(event) => event.stopPropagation()}
            onPointerDown={(event) => {
              event.stopPropagation();
              selectUnlessSelected(id);
            }}
          >
            {mark} <ChevronDown />
          </button>
        </Menu>
      )}
      {isAdded && <Badge tone="green">added</Badge>}
      {isMoved && !folds(action) && <Badge>moved</Badge>}
      {(author?.name ?? author?.email) !== undefined && <Badge tone="blue">new author</Badge>}
      {author?.time && <Badge tone="blue">new date</Badge>}
      {joins && <Badge tone="purple">{joins} commits joined</Badge>}
      <State id={id} />
      <BuildMark id={id} />
    </span>
  );
});

function State({ id }: Pick<Step, 'id'>): ReactNode {
  const result = useStepResult(id);
  return result && <StepStateBadge result={result} />;
}

const Columns = memo(function Columns({ oid, author }: Pick<PlanRowProps, 'oid'> & Pick<Step, 'author'>): ReactElement {
  const commit = useCommit(oid);
  const { user } = useRepository();
  const { name, email } = { ...(oid ? commit?.author : user), ...author };
  const time = author?.time ? parseIdentity(`<> ${author.time}`).time : commit?.author.time;
  return (
    <>
      <span className="row-author muted clip" title={name && `${name} <${email}>`}>
        {name}
      </span>
      <span className="row-date muted">{time === undefined ? !oid && 'today' : formatDay(time)}</span>
      <code className="muted step-id">{oid ? shortId(oid) : 'new'}</code>
      <span
        className="row-published muted"
        title={commit?.published ? 'Published: a server has this commit' : undefined}
      >
        {commit?.published && <Cloud role="img" aria-label="published" />}
      </span>
    </>
  );
});
