import { Check, FileDiff } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Comparison, Culprit } from '../../../app/model/review/types';
import { count, show } from '../../../app/model/text/show';
import { FinalChanges, sumUpLineEndings } from '../../parts/commit/final-changes';
import { select } from '../../state/review-choice';
import { Button } from '../../ui/button';
import { InfoDialog } from '../../ui/info-dialog';
import { fates } from './fates';

const mostAtFirst = 3;
const causes = { base: 'the new base', rules: 'the Clean up rules', order: 'the new order, or a merge' };

/** The verdict: whether both histories end in the same files, and if not, what made each differ. */
export function FinalFiles({ comparison, isIdle }: { comparison: Comparison; isIdle: boolean }): ReactElement {
  const { finalFiles, lineEndingsOnly, oldTip, newTip, fromBase } = comparison;
  const [all, setAll] = useState(false);
  const [showing, setShowing] = useState(false);
  const base = fromBase > 0 && `The new base brings ${count(fromBase, 'commit')}, not listed here.`;
  if (!finalFiles.length) {
    return (
      <div className="verdict-box callout tone-green" role="status" aria-label="Final files">
        <p className="cluster">
          <Check />
          <strong>Final files are identical</strong>
          <span className="muted clip">
            {isIdle ? 'The plan changes nothing yet.' : base || 'Only the history differs.'}
          </span>
        </p>
      </div>
    );
  }
  const summedUp = new Set(lineEndingsOnly);
  const listed = finalFiles.filter(({ path }) => !summedUp.has(path));
  const close = (): void => setShowing(false);
  return (
    <div className="verdict-box callout tone-amber" role="status" aria-label="Final files">
      <p className="cluster">
        <FileDiff />
        <strong>{count(finalFiles.length, 'final file differs', 'final files differ')}</strong>
        <span className="muted clip grow">{base}</span>
        {listed.length > mostAtFirst && <Button onClick={() => setAll(!all)}>{all ? 'List fewer' : 'List all'}</Button>}
        {newTip && <Button onClick={() => setShowing(true)}>Show differences</Button>}
      </p>
      <ul>
        {listed.slice(0, all ? undefined : mostAtFirst).map(({ path, culprits }) => (
          <li key={path} className="cluster">
            <code className="clip" title={show(path)}>
              {show(path)}
            </code>
            {culprits.map((culprit, n) => (
              <Cause key={n} culprit={culprit} />
            ))}
          </li>
        ))}
        {summedUp.size > 0 && <li className="muted">{sumUpLineEndings(lineEndingsOnly)}</li>}
      </ul>
      {showing && newTip && (
        <InfoDialog
          title="Final files"
          description="How the newest commit of the new history differs from that of the old."
          width={1000}
          onClose={close}
        >
          <FinalChanges tall from={oldTip} to={newTip} total={finalFiles.length} lineEndingsOnly={lineEndingsOnly} />
        </InfoDialog>
      )}
    </div>
  );
}

function Cause({ culprit }: { culprit: Culprit }): ReactElement {
  if (culprit.kind !== 'commit') return <span className="muted clip">by {causes[culprit.kind]}</span>;
  return (
    <span className="muted cluster cause">
      {fates[culprit.fate].label}:{' '}
      <button
        type="button"
        className="commit-link clip"
        title={culprit.subject}
        onClick={() => select(culprit.side, culprit.commit)}
      >
        {culprit.subject}
      </button>
    </span>
  );
}
