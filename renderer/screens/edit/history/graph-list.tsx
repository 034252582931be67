import { GitGraph, SearchX } from 'lucide-react';
import { useCallback, useEffect, useRef, type KeyboardEvent, type ReactElement } from 'react';
import type { Oid } from '../../../../app/model/git/oid';
import { useQuery } from '../../../state/engine/use-query';
import { useDrag } from '../drag/drag';
import { currentPlan, usePlanStore } from '../../../state/plan';
import { usePreviewStore } from '../../../state/preview';
import { selectStep, useView } from '../../../state/view';
import { Empty } from '../../../ui/empty';
import { rowAfterKey } from '../../../ui/keys';
import { RightClickMenu } from '../../../ui/menu';
import { useRows } from '../../../ui/rows';
import { commitMenu } from './commit-menu';
import { GraphRowView } from './graph-row';
import type { GraphSource } from '../../../parts/graph/graph-source';
import { lanesUsed } from '../../../parts/graph/lanes';

interface GraphListProps {
  source: GraphSource;
  side: 'now' | 'after';
  /** Undefined until it is known. The first rows are asked for meanwhile. */
  size: number | undefined;
  /** With a search, the rows that match. */
  matches: number[] | undefined;
}

const pageSize = 100;
const widestGraph = 8;
const noLabels: string[] = [];

export function GraphList({ source, side, size, matches }: GraphListProps): ReactElement | null {
  const oldestFirst = useView((view) => view.oldestFirst);
  const selection = useView((view) => view.selection);
  const dropTarget = useDrag((store) => (store.drag?.kind === 'branch' ? store.drag.onto : null));
  const scroller = useRef<HTMLDivElement>(null);

  const total = matches?.length ?? size ?? 0;
  const flip = (index: number): number => (oldestFirst ? total - 1 - index : index);
  const rowAt = (index: number): number => matches?.[flip(index)] ?? flip(index);
  const list = useRows(scroller, total);
  const items = list.getVirtualItems();
  // Whole pages, and one more on either side, so that scrolling seldom has to ask again.
  const first = Math.max(0, (Math.floor((items[0]?.index ?? 0) / pageSize) - 1) * pageSize);
  const left = size === undefined && !oldestFirst && !matches ? Infinity : total - first;
  const wanted = Array.from({ length: Math.max(0, Math.min(3 * pageSize, left)) }, (_, n) => rowAt(first + n));
  const { latest: loaded = [] } = useQuery('history.rows', { ...source.graph, rows: wanted });
  const rows = new Map(loaded.map((row) => [row.row, row]));
  const width = Math.min(
    widestGraph,
    Math.max(1, ...items.flatMap(({ index }) => rows.get(rowAt(index)) ?? []).map(({ lanes }) => lanesUsed(lanes))),
  );

  const selected = usePreviewStore(({ results }) => {
    const result = selection?.kind === 'steps' ? results.get(selection.cursor) : undefined;
    return selection?.kind === 'commit' ? selection.oid : ((side === 'now' ? result?.source : result?.commit) ?? null);
  });
  const { data: selectedRow = -1 } = useQuery('history.rowOf', selected && { ...source.graph, oid: selected });
  const position = matches ? matches.indexOf(selectedRow) : selectedRow;
  const cursor = position < 0 ? -1 : flip(position);
  useEffect(() => void (cursor >= 0 && list.scrollToIndex(cursor)), [cursor, list]);

  // Oldest first, the top of a long history is years away from the plan: start where the plan does.
  const base = usePlanStore((store) => (oldestFirst ? store.plan?.scope.onto : null));
  const { latest: baseRow = -1 } = useQuery('history.rowOf', base ? { ...source.graph, oid: base } : null);
  const home = base && !matches && baseRow >= 0 && baseRow < total ? flip(baseRow) : 0;
  useEffect(() => {
    if (!useView.getState().selection) list.scrollToIndex(home, { align: 'start' });
  }, [home, list]);

  const select = useCallback(
    (oid: Oid): void => {
      const { results } = usePreviewStore.getState();
      const step = currentPlan().steps.find(
        ({ id, source: commit }) => (side === 'now' ? commit : results.get(id)?.commit) === oid,
      );
      if (step) selectStep(step.id);
      else useView.setState({ selection: { kind: 'commit', oid } });
    },
    [side],
  );
  function onKeyDown(event: KeyboardEvent): void {
    const shown = items.find(({ index }) => rows.get(rowAt(index))?.oid === selected);
    const next = rowAfterKey(event.key, shown?.index ?? cursor, total);
    if (next === null) return;
    event.preventDefault();
    list.scrollToIndex(next);
    const row = rows.get(rowAt(next));
    if (row) select(row.oid);
  }

  if (size === undefined) return null;
  if (!size) return <Empty icon={GitGraph} title="No history yet" />;
  if (!total) {
    return (
      <Empty icon={SearchX} title="No commit matches">
        Try part of a message, an author, a commit id or a path.
      </Empty>
    );
  }
  const isSelectedShown = items.some(({ index }) => rows.get(rowAt(index))?.oid === selected);
  return (
    <RightClickMenu items={() => commitMenu(selected, side === 'now')}>
      <div
        ref={scroller}
        className="scroll graph"
        role="listbox"
        aria-label="History"
        aria-activedescendant={isSelectedShown ? `commit-${selected}` : undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <div className="virtual" style={{ height: list.getTotalSize() }}>
          {items.map(({ index, start }) => {
            const row = rows.get(rowAt(index));
            return (
              row && (
                <GraphRowView
                  key={row.oid}
                  row={row}
                  top={start}
                  labels={source.labels.get(row.oid) ?? noLabels}
                  width={matches ? null : width}
                  flipped={oldestFirst}
                  planned={source.planned.has(row.oid)}
                  selected={row.oid === selected}
                  isReal={side === 'now'}
                  isDropTarget={row.oid === dropTarget}
                  onSelect={select}
                />
              )
            );
          })}
        </div>
      </div>
    </RightClickMenu>
  );
}
