import { useState, type MouseEvent, type ReactElement } from 'react';
import type { Diagnosis, Lifetime, Span } from '../../../app/model/cleanup/types';
import { shortId } from '../../../app/model/text/show';
import { showCommit } from '../../state/view';
import { formatDay } from '../../ui/format';
import type { Tone } from './rows';

/** More would run together at the widths that a window has. */
const finest = 160;
const snapPixels = 4;

interface BarProps {
  life: Lifetime;
  tone: Tone;
  commits: Diagnosis['commits'];
  label: string;
}

/** When something was present, along the history, with a mark wherever it changed. A click goes to that commit. */
export function LifetimeBar({ life, tone, commits, label }: BarProps): ReactElement {
  const [pointed, setPointed] = useState<number | null>(null);
  const total = commits.length;
  const percent = (position: number): string => `${(100 * position) / total}%`;
  const grain = Math.ceil(total / finest);
  const spans: Span[] = [];
  for (const [first, last] of life.spans) {
    const open = spans.at(-1);
    if (open && first - open[1] <= grain) open[1] = last;
    else spans.push([first, last]);
  }
  const marks = [...new Map(life.changes.map((at) => [Math.floor(at / grain), at])).values()];

  function positionAt({ clientX, currentTarget }: MouseEvent): number {
    const { left, width } = currentTarget.getBoundingClientRect();
    const exact = ((clientX - left) / width) * total;
    const near = marks.find((at) => Math.abs(at + 0.5 - exact) * (width / total) <= snapPixels);
    return near ?? Math.max(0, Math.min(total - 1, Math.floor(exact)));
  }

  function go(event: MouseEvent): void {
    // A key press has no position, and goes to where it entered the history.
    const commit = commits[event.detail ? positionAt(event) : (life.spans[0]?.[0] ?? 0)];
    if (commit) showCommit(commit.oid);
  }

  const commit = pointed === null ? undefined : commits[pointed];
  return (
    <button
      type="button"
      className={`lifetime life-${tone}`}
      aria-label={`Go to where ${label} entered the history`}
      disabled={!spans.length}
      onClick={go}
      onMouseMove={(event) => setPointed(positionAt(event))}
      onMouseLeave={() => setPointed(null)}
    >
      {spans.map(([first, last]) => (
        <span key={first} className="life-span" style={{ left: percent(first), width: percent(last - first + 1) }} />
      ))}
      <svg viewBox={`0 0 ${total} 1`} preserveAspectRatio="none" aria-hidden>
        <path d={marks.map((at) => `M${at + 0.5} 0v1`).join('')} />
      </svg>
      {commit && pointed !== null && (
        <span className="life-cursor" style={{ left: percent(pointed + 0.5) }}>
          <span className={`life-tip popover clip ${pointed > total / 2 ? 'leftwards' : ''}`}>
            <code className="muted">{shortId(commit.oid)}</code> {commit.subject}{' '}
            <span className="muted">· {formatDay(commit.time)}</span>
          </span>
        </span>
      )}
    </button>
  );
}

/** The scale above the bars: oldest on the left, with as many tags as fit. */
export function Axis({ diagnosis: { commits, tags } }: { diagnosis: Diagnosis }): ReactElement {
  const year = (commit: (typeof commits)[number] | undefined): string => formatDay(commit?.time ?? 0).slice(-4);
  const shown: { name: string; share: number }[] = [];
  for (const { name, position } of tags) {
    const share = (position + 0.5) / commits.length;
    if (share > 0.4 && share < 0.8 && share - (shown.at(-1)?.share ?? 0) > 0.22) shown.push({ name, share });
  }
  return (
    <div className="axis muted">
      <span>first commit, {year(commits[0])}</span>
      {shown.map(({ name, share }) => (
        <span key={name} className="axis-tag clip" style={{ left: `${100 * share}%` }} title={`Tag ${name}`}>
          {name}
        </span>
      ))}
      <span>latest</span>
    </div>
  );
}
