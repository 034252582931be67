import { useState, type ReactElement } from 'react';
import type { BranchRequest } from '../../../app/model/combine/branch-request';
import { isBranch } from '../../../app/model/git/refs';
import { shortRef } from '../../../app/model/text/show';
import type { Chosen } from '../../state/combine';
import { useQuery } from '../../state/engine/use-query';
import { useRepository } from '../../state/repository';
import { RefBadge } from '../../ui/badge';
import { Checkbox } from '../../ui/checkbox';
import { Labelled } from '../../ui/form-dialog';
import { ListBox } from '../../ui/list-box';
import { Option } from '../../ui/option';
import { CommitField, useCurrent } from './commit-field';
import { Stage } from './guide';
import { RequestGuide } from './request-guide';

const kinds = [
  ['switch', 'Switch branch', 'Switch'],
  ['create', 'New branch', 'Create branch'],
  ['rename', 'Rename branch', 'Rename'],
  ['delete', 'Delete branch', 'Delete'],
  ['tag', 'New tag', 'Create tag'],
  ['try', 'Try a commit', 'Check it out'],
] as const;

export function BranchesPage(): ReactElement {
  const { refs, current, head } = useRepository();
  const [[kind, , confirm], setKind] = useState<(typeof kinds)[number]>(kinds[0]);
  const [name, setName] = useState('');
  const [message, setMessage] = useState('');
  const [switchTo, setSwitchTo] = useState(true);
  const [signs, setSigns] = useState<boolean>();
  const signsByDefault = useQuery('branches.signsTags', {}).data ?? false;
  const signed = signs ?? signsByDefault;
  const [wanted, setWanted] = useState<string>();
  const [picked, setPicked] = useState<Chosen | null>(null);
  const place = useCurrent(picked ?? (head && kind !== 'try' ? { oid: head, name: current } : null));
  const branches = refs.filter((ref) => isBranch(ref.name));
  const branch = branches.find((ref) => ref.name === wanted);
  const isAboutBranch = kind === 'switch' || kind === 'rename' || kind === 'delete';
  const isNamed = kind === 'create' || kind === 'rename' || kind === 'tag';

  function requested(): BranchRequest | null {
    if (isNamed && !name) return null;
    if (!isAboutBranch) return place && { kind, at: place.oid, name, switchTo, message, signed };
    return branch && !(kind === 'switch' && branch.name === current)
      ? { kind, ref: branch.name, at: branch.oid, name }
      : null;
  }
  function reset(): void {
    setName('');
    setMessage('');
    setWanted(undefined);
    setPicked(null);
  }

  return (
    <RequestGuide
      title="Branches and tags"
      purpose="Uncommitted work comes along, and is never overwritten."
      request={requested()}
      confirm={confirm}
      onDone={reset}
    >
      <Stage title="What to do">
        <div className="option-grid">
          {kinds.map((each) => (
            <Option
              key={each[0]}
              group="kind"
              checked={each[0] === kind}
              title={each[1]}
              onChange={() => setKind(each)}
            />
          ))}
        </div>
      </Stage>
      {isAboutBranch ? (
        <Stage title="Which branch">
          <ListBox
            label="Branches"
            className="framed branch-choices"
            items={branches}
            chosen={branch}
            keyOf={(ref) => ref.name}
            onChoose={(ref) => setWanted(ref.name)}
          >
            {(ref) => (
              <>
                <RefBadge name={ref.name} edited={ref.name === current} />
                <small className="muted clip">
                  {ref.name === current ? 'checked out' : ref.upstream && `follows ${shortRef(ref.upstream)}`}
                </small>
              </>
            )}
          </ListBox>
        </Stage>
      ) : (
        <Stage title="Which commit">
          <CommitField label="Which commit" value={place} onChange={setPicked} />
          {kind === 'try' && (
            <small className="muted">
              Your files become that version, to build and test. No branch changes, and one click takes you back.
            </small>
          )}
        </Stage>
      )}
      {isNamed && (
        <Stage title="Its name">
          <input
            className="field"
            aria-label="Name"
            spellCheck={false}
            placeholder={kind === 'tag' ? 'v1.0' : 'faster-i2c'}
            value={name}
            onChange={(event) => setName(event.target.value)}
          />
          {kind === 'create' && (
            <Checkbox checked={switchTo} onChange={setSwitchTo}>
              Switch to it
            </Checkbox>
          )}
          {kind === 'tag' && (
            <>
              <Labelled label="Message, for a release">
                <textarea
                  className="field"
                  rows={2}
                  value={message}
                  onChange={(event) => setMessage(event.target.value)}
                />
              </Labelled>
              <Checkbox checked={signed} onChange={setSigns}>
                Sign it with my GPG or SSH key
              </Checkbox>
            </>
          )}
        </Stage>
      )}
    </RequestGuide>
  );
}
