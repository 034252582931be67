import type { ReactElement, ReactNode } from 'react';
import type { ShownHunk } from '../../../../app/api/contract';
import './changes.css';

interface HunkViewProps {
  hunk: ShownHunk;
  /** What stands before a changed line, given its number as shares count them. */
  gutter?(line: number): ReactNode;
}

export function HunkView({ hunk: { first, above, removed, added, below }, gutter }: HunkViewProps): ReactElement {
  const rows = (lines: string[], sign: string, kind: string, from?: number): ReactElement[] =>
    lines.map((text, n) => (
      <label key={`${kind} ${n}`} className={`hunk-line ${kind}`}>
        {gutter && <span className="hunk-gutter">{from !== undefined && gutter(from + n)}</span>}
        <span className="hunk-sign">{sign}</span>
        <span>{text}</span>
      </label>
    ));
  return (
    <div className="hunk-lines mono">
      {rows(above, '', 'above')}
      {rows(removed, '−', 'removed', first)}
      {rows(added, '+', 'added', first + removed.length)}
      {rows(below, '', 'below')}
    </div>
  );
}
