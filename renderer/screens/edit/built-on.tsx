import { ChevronDown } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import { CommitPicker } from '../../parts/graph/commit-picker';
import { useCommit } from '../../state/commits';
import { attempt } from '../../state/notices';
import { usePlanPart } from '../../state/plan';
import { useRepository } from '../../state/repository';
import { moveOnto, startAfter } from '../../state/rescope';
import { RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Popover } from '../../ui/popover';
import { Segmented } from '../../ui/segmented';

const explanations = {
  start: 'The plan holds the commits after the one that you choose. Nothing moves.',
  onto: 'The plan’s commits are put on top of the one that you choose.',
};

/** What the plan's commits stand on, and the way to change that. */
export function BuiltOn(): ReactElement {
  const { base, onto, branch } = usePlanPart('scope');
  const commit = useCommit(onto);
  const label = useRepository().refs.find((ref) => ref.commit === onto && ref.name !== branch);

  const [mode, setMode] = useState<'start' | 'onto'>('start');
  const choose = (oid: Oid | null): void => attempt(mode === 'onto' && oid ? moveOnto(oid) : startAfter(oid));
  const trigger = (
    <Button id="built-on-choice" aria-labelledby="built-on built-on-choice">
      {onto && label && <RefBadge name={label.name} />}
      <span className="clip">{onto ? commit?.subject : 'the very beginning'}</span>
      <ChevronDown />
    </Button>
  );
  return (
    <div className="built-on cluster">
      <span id="built-on" className="muted">
        Built on
      </span>
      <Popover label="Choose what the plan is built on" className="built-on-picker" trigger={trigger}>
        {(close) => (
          <>
            <Segmented
              label="What to change"
              value={mode}
              onChange={setMode}
              options={[
                ['start', 'Start after…'],
                ['onto', 'Move onto…'],
              ]}
            />
            <p className="muted">{explanations[mode]}</p>
            <CommitPicker
              onChoose={(oid) => {
                close();
                choose(oid);
              }}
              none={mode === 'start' ? 'The very beginning' : undefined}
              except={branch}
            />
          </>
        )}
      </Popover>
      <span className="muted clip grow">
        {onto !== base ? 'the new base' : onto ? 'older ones can be edited too' : 'the plan holds the whole history'}
      </span>
    </div>
  );
}
