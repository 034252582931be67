import { useDraggable } from '@dnd-kit/core';
import { memo, type ReactElement } from 'react';
import type { GraphRow } from '../../../../app/api/contract';
import type { Oid } from '../../../../app/model/git/oid';
import { isBranch } from '../../../../app/model/git/refs';
import { shortId, shortRef } from '../../../../app/model/text/show';
import type { DragData } from '../drag/drag';
import { usePlanStore } from '../../../state/plan';
import { Badge, RefBadge } from '../../../ui/badge';
import { classes } from '../../../ui/classes';
import { formatDay } from '../../../ui/format';
import { Lanes } from '../../../parts/graph/lanes';

interface GraphRowProps {
  row: GraphRow;
  top: number;
  labels: string[];
  /** In lanes. Null in search results, which are no graph. */
  width: number | null;
  flipped: boolean;
  planned: boolean;
  selected: boolean;
  /** False for a commit that may exist only in the preview. */
  isReal: boolean;
  isDropTarget: boolean;
  onSelect(oid: Oid): void;
}

const mostLabels = 2;

export const GraphRowView = memo(function GraphRowView({
  row,
  top,
  labels,
  width,
  flipped,
  planned,
  selected,
  isReal,
  isDropTarget,
  onSelect,
}: GraphRowProps): ReactElement {
  const { oid } = row;
  const edited = usePlanStore((store) => store.plan?.scope.branch);
  const sorted = [...labels].sort((a, b) => Number(b === edited) - Number(a === edited));
  const hidden = sorted.slice(mostLabels);
  return (
    <div
      id={`commit-${oid}`}
      role="option"
      aria-selected={selected}
      data-commit={isReal ? oid : undefined}
      className={classes('virtual-row', selected && 'selected', isDropTarget && 'drop-target')}
      style={{ top }}
      onPointerDown={() => onSelect(oid)}
    >
      {width !== null && <Lanes lanes={row.lanes} filled={planned} {...{ width, flipped }} />}
      {sorted
        .slice(0, mostLabels)
        .map((name) =>
          isReal && isBranch(name) ? (
            <BranchHandle key={name} name={name} edited={name === edited} />
          ) : (
            <RefBadge key={name} name={name} edited={name === edited} />
          ),
        )}
      {hidden.length > 0 && <Badge title={hidden.map(shortRef).join('\n')}>+{hidden.length}</Badge>}
      <Subject {...{ row, planned, isReal }} />
    </div>
  );
});

/** Apart from its row, because whatever can be dragged renders again when any drag starts or ends. */
function Subject({ row, planned, isReal }: Pick<GraphRowProps, 'row' | 'planned' | 'isReal'>): ReactElement {
  const { oid, subject, author } = row;
  const data: DragData = { start: () => ({ kind: 'commit', oid, label: subject, gap: null }) };
  const { setNodeRef, listeners } = useDraggable({ id: `graph ${oid}`, data, disabled: !isReal || row.isMerge });
  return (
    <span
      ref={setNodeRef}
      {...listeners}
      className={classes('clip graph-subject', !planned && 'muted')}
      title={`${subject}\n${author.name} · ${formatDay(author.time)} · ${shortId(oid)}`}
    >
      {subject}
    </span>
  );
}

function BranchHandle({ name, edited }: { name: string; edited: boolean }): ReactElement {
  const data: DragData = { start: () => ({ kind: 'branch', name, onto: null }) };
  const { setNodeRef, listeners } = useDraggable({ id: name, data });
  const title = `Branch ${shortRef(name)}. Drag it onto a commit to build it on that one.`;
  return (
    <RefBadge ref={setNodeRef} name={name} edited={edited} title={title} style={{ cursor: 'grab' }} {...listeners} />
  );
}
