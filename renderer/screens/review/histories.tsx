import { GitMerge } from 'lucide-react';
import { useEffect, useMemo, useRef, type KeyboardEvent, type ReactElement } from 'react';
import { hasFailed, isFinished } from '../../../app/model/build/types';
import type { ComparedCommit, Comparison } from '../../../app/model/review/types';
import { count, grouped, shortId } from '../../../app/model/text/show';
import { useView } from '../../state/view';
import { Badge } from '../../ui/badge';
import { classes } from '../../ui/classes';
import { rowAfterKey } from '../../ui/keys';
import { rowHeight, useRows } from '../../ui/rows';
import { BuildBadge, formatDuration } from '../../parts/build/build-mark';
import { useBuilds } from '../../state/builds';
import { select, useChoice, type Side } from '../../state/review-choice';
import { fates } from './fates';
import { useReviewSettings } from '../../state/review-settings';

/** As `--gutter` in the style sheet. */
const gutter = 64;
const names = { before: 'Old history', after: 'New history' };

/** The old and the new history side by side, with a line from each commit to what became of it. */
export function Histories({
  comparison,
  titles,
}: {
  comparison: Comparison;
  titles: Record<Side, string>;
}): ReactElement {
  const oldestFirst = useView((view) => view.oldestFirst);
  const selected = useChoice((choice) => choice.selected);
  const scroller = useRef<HTMLDivElement>(null);
  const sides = useMemo(() => {
    const placed = (commits: ComparedCommit[]): ComparedCommit[] =>
      oldestFirst ? commits.map((commit) => ({ ...commit, row: comparison.rows - 1 - commit.row })).reverse() : commits;
    return { before: placed(comparison.before), after: placed(comparison.after) };
  }, [comparison, oldestFirst]);
  const newRows = useMemo(() => new Map(sides.after.map(({ oid, row }) => [oid, row])), [sides]);
  const current = selected && sides[selected.side].find(({ oid }) => oid === selected.oid);
  const currentRow = current?.row ?? -1;
  const rows = useRows(scroller, comparison.rows, currentRow);
  const inView = new Set(rows.getVirtualItems().map(({ index }) => index));
  const [top, bottom] = [Math.min(...inView), Math.max(...inView)];
  const height = rows.scrollRect?.height;
  useEffect(() => void (currentRow >= 0 && rows.scrollToIndex(currentRow)), [currentRow, rows, height]);
  const isLit = (side: Side, { oid }: ComparedCommit): boolean =>
    !!current && (side === selected.side ? oid === current.oid : current.partners.includes(oid));

  function onKey(event: KeyboardEvent, side: Side): void {
    const at = selected?.side === side && current ? sides[side].indexOf(current) : -1;
    const next = sides[side][rowAfterKey(event.key, at, sides[side].length) ?? -1];
    const other = side === 'before' ? 'after' : 'before';
    const partner = event.key === (side === 'before' ? 'ArrowRight' : 'ArrowLeft') && sides[side][at]?.partners[0];
    if (next) select(side, next.oid);
    else if (partner) {
      select(other, partner);
      scroller.current?.querySelector<HTMLElement>(`.side-${other}`)?.focus({ preventScroll: true });
    } else if (event.key === 'Escape') useChoice.setState({ selected: null });
    else return;
    event.preventDefault();
  }

  const column = (side: Side): ReactElement => (
    <div
      className={`virtual side-${side}`}
      role="listbox"
      aria-label={names[side]}
      aria-activedescendant={selected?.side === side && current ? `${side}-${current.oid}` : undefined}
      tabIndex={0}
      onKeyDown={(event) => onKey(event, side)}
    >
      {sides[side].map(
        (commit) =>
          inView.has(commit.row) && (
            <Row
              key={commit.oid}
              side={side}
              commit={commit}
              selected={commit === current && side === selected?.side}
              lit={isLit(side, commit)}
            />
          ),
      )}
    </div>
  );
  const lines = sides.before.flatMap((commit) =>
    commit.partners.map((partner) => {
      const [from, to] = [commit.row, newRows.get(partner) ?? 0];
      if (Math.max(from, to) < top || Math.min(from, to) > bottom) return null;
      const [y1, y2] = [(from + 0.5) * rowHeight, (to + 0.5) * rowHeight];
      const lit = selected?.side === 'before' ? commit === current : partner === current?.oid;
      return (
        <g
          key={commit.oid + partner}
          className={classes(`tone-${fates[commit.fates[0] ?? 'same'].tone}`, lit && 'lit')}
        >
          <path d={`M6 ${y1} C${gutter / 2} ${y1} ${gutter / 2} ${y2} ${gutter - 6} ${y2}`} />
          <circle cx={6} cy={y1} r={3} />
          <circle cx={gutter - 6} cy={y2} r={3} />
        </g>
      );
    }),
  );

  return (
    <>
      <div className="histories heads">
        {(['before', 'after'] as const).map((side) => (
          <p key={side} className={`cluster side-${side}`}>
            <strong className="clip">{titles[side]}</strong>
            <span className="muted">{count(sides[side].length, 'commit')}</span>
          </p>
        ))}
      </div>
      <div ref={scroller} className="scroll histories-scroller">
        {comparison.rows ? (
          <div className="histories" style={{ height: rows.getTotalSize() }}>
            {column('before')}
            <svg className="joins" aria-hidden width={gutter} height={rows.getTotalSize()}>
              {lines}
            </svg>
            {column('after')}
          </div>
        ) : (
          <p className="review-body muted">Neither history has a commit that the other lacks.</p>
        )}
      </div>
    </>
  );
}

interface RowProps {
  side: Side;
  commit: ComparedCommit;
  selected: boolean;
  /** Selected, or joined to the selected commit. */
  lit: boolean;
}

function Row({ side, commit, selected, lit }: RowProps): ReactElement {
  const { oid, subject, parents, partners, row } = commit;
  const state = useBuilds(({ states }) => (side === 'after' ? states.get(oid) : undefined));
  const isGone = side === 'before' && !partners.length;
  const shownFates = side === 'after' || isGone ? commit.fates.filter((fate) => fate !== 'same') : [];
  return (
    <div
      id={`${side}-${oid}`}
      role="option"
      aria-selected={selected}
      className={classes(
        'virtual-row compared',
        selected && 'selected',
        lit && 'lit',
        isGone && 'gone',
        hasFailed(state) && 'fails',
      )}
      style={{ top: row * rowHeight }}
      onClick={() => select(side, oid)}
    >
      <code className="muted commit-id">{shortId(oid)}</code>
      {parents.length > 1 && <GitMerge role="img" aria-label="merge" className="muted" />}
      <span className="clip subject" title={subject}>
        {subject}
      </span>
      {shownFates.map((fate) => (
        <Badge key={fate} tone={fates[fate].tone} title={fates[fate].meaning}>
          {fates[fate].label}
        </Badge>
      ))}
      {side === 'after' && <OutputSize commit={commit} />}
      {isFinished(state) && <span className="muted build-time">{formatDuration(state.milliseconds)}</span>}
      {state && <BuildBadge state={state} />}
    </div>
  );
}

/** The size of the output file, and how much this commit adds to it. */
function OutputSize({ commit: { oid, parents } }: { commit: ComparedCommit }): ReactElement | null {
  const name = useReviewSettings(({ settings }) => settings?.build.output);
  const states = useBuilds((builds) => builds.states);
  const [size, before] = [oid, parents[0]].map((commit) => {
    const state = commit && states.get(commit);
    return isFinished(state) && name && state.outputName === name ? state.output?.size : undefined;
  });
  if (size === undefined) return null;
  const growth = size - (before ?? size);
  return (
    <span className="muted output-size" title={`${name}: ${count(size, 'byte')}`}>
      {growth !== 0 && <span className="growth">{`${growth > 0 ? '+' : '−'}${grouped(Math.abs(growth))}`}</span>}
      {grouped(size)} B
    </span>
  );
}
