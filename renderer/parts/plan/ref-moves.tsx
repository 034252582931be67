import { type ReactElement, useState } from 'react';
import type { RefMove } from '../../../app/model/git/refs';
import { shortId } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { usePlanPart } from '../../state/plan';
import { RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';

export function RefMoves({ moves, most = 12 }: { moves: RefMove[]; most?: number }): ReactElement {
  const [all, setAll] = useState(false);
  const { branch } = usePlanPart('scope');
  const shown = moves.slice(0, all ? undefined : most);
  const oids = [...new Set(shown.flatMap(({ from, to }) => [from ?? [], to ?? []].flat()))];
  const { data: subjects } = useQuery('browse.subjects', { oids });
  const describe = ({ from, to }: RefMove): string => {
    const [before, after] = [from, to].map((oid) => (oid && subjects?.[oids.indexOf(oid)]) ?? '');
    if (!to) return 'is deleted';
    if (!subjects) return '';
    if (!from) return `is new, at “${after}”`;
    return before === after ? `goes to the new version of “${after}”` : `goes from “${before}” to “${after}”`;
  };
  return (
    <ul className="stack tight" aria-label="Branches and tags that move">
      {shown.map((move) => (
        <li key={move.name} className="cluster">
          <RefBadge name={move.name} edited={move.name === branch} />
          <span
            className="clip grow"
            title={`${describe(move)}\n${[move.from, move.to].flatMap((oid) => (oid ? shortId(oid) : [])).join(' → ')}`}
          >
            {describe(move)}
          </span>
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
