import { ArrowRight } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { RefMove } from '../../../app/model/git/refs';
import { shortId } from '../../../app/model/text/show';
import { usePlanPart } from '../../state/plan';
import { RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';

export function RefMoves({ moves, most = 12 }: { moves: RefMove[]; most?: number }): ReactElement {
  const [all, setAll] = useState(false);
  const { branch } = usePlanPart('scope');
  return (
    <ul className="stack tight" aria-label="Branches and tags that move">
      {moves.slice(0, all ? undefined : most).map(({ name, from, to }) => (
        <li key={name} className="cluster">
          <RefBadge name={name} edited={name === branch} />
          {from ? <code className="muted">{shortId(from)}</code> : <span className="muted">new, at</span>}
          {from && <ArrowRight role="img" aria-label="moves to" className="muted" />}
          {to ? <code>{shortId(to)}</code> : <span>deleted</span>}
        </li>
      ))}
      {!all && moves.length > most && (
        <li>
          <Button onClick={() => setAll(true)}>Show all {moves.length}</Button>
        </li>
      )}
    </ul>
  );
}
