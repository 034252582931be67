import { useState, type ReactElement } from 'react';
import { count } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { useRevision } from '../../state/repository';
import { Badge } from '../../ui/badge';
import { Callout, ProblemCallout } from '../../ui/callout';
import { formatDay } from '../../ui/format';
import { Option } from '../../ui/option';
import { Working } from '../../ui/working';
import { Stage } from './guide';
import { RequestGuide } from './request-guide';

export function RescuePage(): ReactElement {
  const { latest: lost, problem } = useQuery('branches.lost', {}, useRevision());
  const [wanted, setWanted] = useState<string>();
  const [name, setName] = useState('rescued');
  const chosen = lost?.find(({ oid }) => oid === wanted) ?? lost?.find(({ isCheckedOut }) => isCheckedOut);
  return (
    <RequestGuide
      title="Rescue commits"
      purpose="Commits made on no branch, or lost in a reset or rewrite, linger for a while. A branch keeps them for good."
      request={chosen && name ? { kind: 'rescue', name, at: chosen.oid } : null}
      confirm="Rescue"
      onDone={() => setWanted(undefined)}
    >
      <Stage title="Work that no branch has">
        {problem ? <ProblemCallout problem={problem} /> : !lost && <Working doing="Looking" />}
        {lost?.length === 0 && (
          <Callout tone="green" title="Nothing is lost">
            Every commit that Git remembers is on a branch or tag.
          </Callout>
        )}
        <div className="stack tight lost">
          {lost?.map(({ oid, subject, author, commits, isCheckedOut }) => (
            <Option
              key={oid}
              group="lost"
              checked={oid === chosen?.oid}
              onChange={() => setWanted(oid)}
              title={
                <>
                  <span className="clip">{subject}</span>
                  {isCheckedOut && <Badge tone="blue">checked out</Badge>}
                </>
              }
            >
              {count(commits, 'commit')} · {author.name} · {formatDay(author.time)}
            </Option>
          ))}
        </div>
      </Stage>
      {chosen && (
        <Stage title="The new branch">
          <input
            className="field"
            aria-label="Name"
            spellCheck={false}
            value={name}
            onChange={(event) => setName(event.target.value)}
          />
        </Stage>
      )}
    </RequestGuide>
  );
}
