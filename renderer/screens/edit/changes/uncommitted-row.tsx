import { CircleDashed } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Uncommitted } from '../../../../app/api/contract';
import { count } from '../../../../app/model/text/show';
import { openEditDialog } from '../../../state/edit-dialog';
import { useView } from '../../../state/view';
import { Button } from '../../../ui/button';
import { classes } from '../../../ui/classes';
import { Segmented } from '../../../ui/segmented';
import { MovableChanges } from './movable-changes';
import { setOnlyStaged, useOnlyStaged, useUncommitted } from './uncommitted';

const titleOf = ({ staged }: Uncommitted): string => (staged ? 'Staged changes' : 'Uncommitted changes');

export function UncommittedRow(): ReactElement | null {
  const work = useUncommitted();
  const selected = useView((view) => view.selection?.kind === 'uncommitted');
  return (
    work && (
      <div className={classes('cluster uncommitted-row', selected && 'selected')}>
        <button
          type="button"
          className="cluster grow"
          aria-pressed={selected}
          onClick={() => useView.setState({ selection: { kind: 'uncommitted' } })}
        >
          <CircleDashed className="muted" />
          <em className="clip">{titleOf(work)}</em>
          <span className="muted">{count(work.files, 'file')}</span>
        </button>
        <Button
          title="Put each uncommitted change into the commit that last changed those lines"
          onClick={() => openEditDialog({ kind: 'absorb', work })}
        >
          Absorb
        </Button>
      </div>
    )
  );
}

export function UncommittedDetails({ work }: { work: Uncommitted }): ReactElement {
  const onlyStaged = useOnlyStaged();
  return (
    <>
      <div className="pane-header">
        <h2 className="clip grow">{onlyStaged === null ? titleOf(work) : 'Uncommitted'}</h2>
        {onlyStaged !== null && (
          <Segmented
            label="Which changes"
            value={onlyStaged ? 'staged' : 'all'}
            options={[
              ['all', 'All'],
              ['staged', 'Staged'],
            ]}
            onChange={(which) => setOnlyStaged(which === 'staged')}
          />
        )}
        <Button onClick={() => openEditDialog({ kind: 'absorb', work })}>Absorb…</Button>
      </div>
      <p className="details-top muted">
        Drag a file or a piece onto the commit that it belongs in. Your files on disk stay as they are.
      </p>
      <MovableChanges owner={work} from={work.from} to={work.to} />
    </>
  );
}
