import { useState, type ReactElement } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import { count } from '../../../app/model/text/show';
import { classes } from '../../ui/classes';
import { Changes } from './changes';

interface FinalChangesProps {
  from: Oid | null;
  to: Oid;
  /** How many files differ, and which of them only in line endings. */
  total: number;
  lineEndingsOnly: string[];
  tall?: boolean;
}

export const sumUpLineEndings = (paths: string[]): string =>
  `${count(paths.length, 'file differs', 'files differ')} only in line endings.`;

/** How the final files differ. Those with only other line endings are summed up, so that they bury nothing. */
export function FinalChanges({ from, to, total, lineEndingsOnly, tall }: FinalChangesProps): ReactElement {
  const [all, setAll] = useState(false);
  return (
    <>
      {lineEndingsOnly.length > 0 && (
        <p className="muted">
          {sumUpLineEndings(lineEndingsOnly)}{' '}
          <button type="button" className="link" onClick={() => setAll(!all)}>
            {all ? 'Hide' : 'Show'} {lineEndingsOnly.length > 1 ? 'them' : 'it'}
          </button>
        </p>
      )}
      {(all || total > lineEndingsOnly.length) && (
        <div className={classes('final-changes', tall && 'tall')}>
          <Changes key={`${from} ${to}`} from={from} to={to} except={all ? undefined : new Set(lineEndingsOnly)} />
        </div>
      )}
    </>
  );
}
