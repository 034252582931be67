import { FileCheck } from 'lucide-react';
import { useRef, useState, type ReactElement } from 'react';
import type { ChangedFile } from '../../app/history/changed-files';
import type { Oid } from '../../app/objects/oid';
import { show } from '../../app/text/show';
import { useQuery } from '../api/use-query';
import { Badge } from '../ui/badge';
import { ProblemCallout } from '../ui/callout';
import { classes, type Tone } from '../ui/classes';
import { Empty } from '../ui/empty';
import { rowAfterKey } from '../ui/keys';
import { rowHeight, useRows } from '../ui/rows';
import { FileDiff } from './file-diff';
import './commit.css';

const marks: Record<ChangedFile['status'], [letter: string, Tone]> = {
  added: ['A', 'green'],
  deleted: ['D', 'red'],
  modified: ['M', 'grey'],
  renamed: ['R', 'purple'],
};

interface ChangesProps {
  to: Oid;
  /** By default, the first parent of `to`. */
  from?: Oid | null;
  conflicted?: string[];
}

/** The files that differ between two commits, and the diff of the chosen one. */
export function Changes({ from, to, conflicted = [] }: ChangesProps): ReactElement {
  const { latest: files, problem } = useQuery('history.files', { from, to });
  const [chosen, setChosen] = useState<string>();
  const scroller = useRef<HTMLDivElement>(null);
  const indexOf = (path: string | undefined): number | undefined => {
    const index = files?.findIndex((file) => file.path === path) ?? -1;
    return index < 0 ? undefined : index;
  };
  const at = indexOf(chosen) ?? indexOf(conflicted[0]) ?? 0;
  const rows = useRows(scroller, files?.length ?? 0, at);
  const file = files?.[at];

  if (problem)
    return (
      <div className="details-top">
        <ProblemCallout problem={problem} />
      </div>
    );
  if (files?.length === 0) return <Empty icon={FileCheck} title="No file changes" />;
  return (
    <>
      <div
        ref={scroller}
        className="file-list"
        style={{ maxHeight: rowHeight * 4.5 }}
        role="listbox"
        aria-label="Changed files"
        aria-activedescendant={file && `file-${to}-${at}`}
        tabIndex={0}
        onKeyDown={(event) => {
          const next = rowAfterKey(event.key, at, files?.length ?? 0);
          if (next === null) return;
          event.preventDefault();
          setChosen(files?.[next]?.path);
          rows.scrollToIndex(next);
        }}
      >
        <div className="virtual" style={{ height: rows.getTotalSize() }}>
          {rows.getVirtualItems().map(({ index, start }) => {
            const row = files?.[index];
            if (!row) return null;
            const [letter, tone] = marks[row.status];
            const name = show(row.status === 'renamed' ? `${row.oldPath} → ${row.path}` : row.path);
            return (
              <div
                key={row.path}
                id={`file-${to}-${index}`}
                role="option"
                aria-selected={index === at}
                className={classes('virtual-row', index === at && 'selected')}
                style={{ top: start }}
                onClick={() => setChosen(row.path)}
              >
                {conflicted.includes(row.path) ? (
                  <Badge tone="red" className="file-mark" title="has a conflict">
                    !
                  </Badge>
                ) : (
                  <Badge tone={tone} className="file-mark" title={row.status}>
                    {letter}
                  </Badge>
                )}
                <span className="clip grow" title={name}>
                  {name}
                </span>
                {!row.lines && <span className="muted">binary</span>}
                {!!row.lines?.added && <code className="lines-added">+{row.lines.added}</code>}
                {!!row.lines?.removed && <code className="lines-removed">−{row.lines.removed}</code>}
              </div>
            );
          })}
        </div>
      </div>
      {file && <FileDiff file={file} />}
    </>
  );
}
