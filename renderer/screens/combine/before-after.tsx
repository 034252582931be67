import { GitCommitHorizontal } from 'lucide-react';
import { useEffect, useMemo, useRef, type ReactElement, type ReactNode } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import { isRemote, type RefMove } from '../../../app/model/git/refs';
import { count, shortId, shortRef } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { Lanes, lanesUsed } from '../../parts/graph/lanes';
import { useRepository } from '../../state/repository';
import { useView } from '../../state/view';
import { Badge, RefBadge } from '../../ui/badge';
import { classes } from '../../ui/classes';
import { Empty } from '../../ui/empty';
import { formatDay } from '../../ui/format';
import { useRows } from '../../ui/rows';
import '../../parts/graph/history.css';

/** A history, as the commits that some names are on. */
export interface Picture {
  labels: ReadonlyMap<string, Oid>;
  /** The name that is drawn leftmost. */
  trunk: string;
  /** The commit to bring into view. */
  focus?: Oid | 'oldest' | null | undefined;
}

const pageSize = 50;
const mostLabels = 2;
const tipsOf = (picture: Picture | null): Oid[] => [...new Set(picture?.labels.values())];

/** The repository's branches and tags, and of the remote branches those that are asked for. */
export function useLabels(also?: string): Map<string, Oid> {
  const { refs, current, head } = useRepository();
  const shown = refs.filter(({ name }) => name === also || !isRemote(name));
  const labels = new Map(shown.flatMap(({ name, commit }) => (commit ? [[name, commit] as const] : [])));
  return current === 'HEAD' && head ? labels.set('HEAD', head) : labels;
}

/** Labels after some moves. Null until the tags among them are followed to their commits. */
export function useMoved(labels: ReadonlyMap<string, Oid>, moves: RefMove[] | undefined): Map<string, Oid> | null {
  const oids = moves?.flatMap(({ to }) => to ?? []) ?? [];
  const peeled = useQuery('history.peel', oids.length ? { oids } : null).data;
  if (!moves || (oids.length && !peeled)) return null;
  const moved = new Map(labels);
  for (const { name, to } of moves) {
    const commit = to && peeled?.[oids.indexOf(to)];
    if (commit) moved.set(name, commit);
    else moved.delete(name);
  }
  return moved;
}

interface BeforeAfterProps {
  before: Picture;
  after: Picture | null;
  titles?: [before: string, after: string];
  /** What it takes to get an after. */
  waiting: string;
  /** Goes beneath the two graphs. */
  children?: ReactNode;
}

/** Two graphs side by side. A commit that only one of them has is drawn solid. */
export function BeforeAfter({
  before,
  after,
  titles = ['Before', 'After'],
  waiting,
  children,
}: BeforeAfterProps): ReactElement {
  return (
    <div className="pane">
      <div className="before-after">
        <Graph title={titles[0]} picture={before} other={after} waiting="There are no commits yet." />
        <Graph title={titles[1]} picture={after} other={before} waiting={waiting} />
      </div>
      {children}
    </div>
  );
}

function Graph({
  title,
  picture,
  other,
  waiting,
}: {
  title: string;
  picture: Picture | null;
  other: Picture | null;
  waiting: string;
}): ReactElement {
  const flipped = useView((view) => view.oldestFirst);
  const tips = tipsOf(picture);
  const graph = picture && tips.length ? { tips, trunk: picture.labels.get(picture.trunk) ?? null } : null;
  const { latest } = useQuery('history.size', graph);
  const size = graph ? (latest ?? 0) : 0;
  const only = useQuery('combine.only', graph && other && { tips, not: tipsOf(other) }).data;
  const differing = useMemo(() => new Set(only), [only]);
  const focus = picture?.focus;
  const found = useQuery('history.rowOf', graph && focus && focus !== 'oldest' ? { ...graph, oid: focus } : null).data;
  const focusRow = focus === 'oldest' ? size - 1 : (found ?? -1);

  const scroller = useRef<HTMLDivElement>(null);
  const list = useRows(scroller, size);
  const items = list.getVirtualItems();
  const turn = (n: number): number => (flipped ? size - 1 - n : n);
  const pages = new Set(items.map(({ index }) => Math.floor(turn(index) / pageSize)));
  const wanted = [...pages].flatMap((page) => Array.from({ length: pageSize }, (_, n) => page * pageSize + n));
  const rows = useQuery('history.rows', graph && size ? { ...graph, rows: wanted } : null).latest ?? [];
  const width = Math.min(6, Math.max(1, ...rows.map(({ lanes }) => lanesUsed(lanes))));
  const focusAt = focusRow < 0 ? -1 : turn(focusRow);
  useEffect(() => void (focusAt >= 0 && list.scrollToIndex(focusAt, { align: 'center' })), [focusAt, list, size]);

  return (
    <section className="pane" aria-label={title}>
      <div className="pane-header">
        <h2 className="clip lead" title={title}>
          {title}
        </h2>
        {graph && (
          <span className="muted clip">
            {count(size, 'commit')} · {flipped ? 'oldest' : 'newest'} first
          </span>
        )}
      </div>
      {!graph && (
        <Empty icon={GitCommitHorizontal} title="Nothing to show yet">
          {waiting}
        </Empty>
      )}
      <div
        ref={scroller}
        className="scroll graph"
        tabIndex={0}
        role="group"
        aria-label={`${title}: commits`}
        hidden={!graph}
      >
        <ul className="virtual" style={{ height: list.getTotalSize() }}>
          {items.map(({ index, start }) => {
            const row = rows.find((each) => each.row === turn(index));
            if (!row || !picture) return null;
            const { oid, subject, author, lanes } = row;
            const names = [...picture.labels].flatMap(([name, at]) => (at === oid ? [name] : []));
            names.sort((a, b) => Number(b === picture.trunk) - Number(a === picture.trunk));
            const hidden = names.slice(mostLabels);
            return (
              <li
                key={index}
                className={classes('virtual-row', oid === picture.focus && 'selected')}
                style={{ top: start }}
              >
                <Lanes lanes={lanes} width={width} filled={differing.has(oid)} flipped={flipped} />
                {names.slice(0, mostLabels).map((name) => (
                  <RefBadge key={name} name={name} edited={name === picture.trunk} />
                ))}
                {hidden.length > 0 && <Badge title={hidden.map(shortRef).join('\n')}>+{hidden.length}</Badge>}
                <span
                  className={classes('clip graph-subject', other && !differing.has(oid) && 'muted')}
                  title={`${subject}\n${author.name} · ${formatDay(author.time)} · ${shortId(oid)}`}
                >
                  {subject}
                </span>
              </li>
            );
          })}
        </ul>
      </div>
    </section>
  );
}
