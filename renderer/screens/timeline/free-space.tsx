import { HardDrive } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Holder, Space } from '../../../app/model/cleanup/types';
import { type Problem, problemOf } from '../../../app/model/refusals/refusal';
import { showBytes } from '../../../app/model/text/bytes';
import { count, listOf, shortRef } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { notify } from '../../state/notices';
import { useRevision } from '../../state/repository';
import { changeRepository } from '../../state/workspace';
import { RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Callout, ProblemCallout } from '../../ui/callout';
import { Checkbox } from '../../ui/checkbox';
import { Dialog } from '../../ui/dialog';
import { withTick } from '../../ui/ticked';
import { Working } from '../../ui/working';

const cures: Record<Holder['kind'], string> = {
  'old-history': 'Can be deleted in the same step.',
  remote: 'Freed once the server has the new history.',
  stash: 'Freed once popped or dropped.',
  'left-out': 'Did not follow the rewrite. Freed once moved or deleted.',
  'work-tree': 'A work tree on an old commit. Freed once it is switched or removed.',
  'partial-clone': 'This is a partial clone, and Git keeps all that came from that server. Publish, then clone again.',
  other: 'Made by another tool, and left alone. Freed by “git update-ref -d NAME”.',
};

/** The last, separate step after a clean-up: deleting the old history that undo relies on. */
export function FreeSpace(): ReactElement | null {
  const { latest: space, problem } = useQuery('space.measure', {}, useRevision());
  const [asking, setAsking] = useState(false);
  if (problem) return <ProblemCallout problem={problem} />;
  if (!space) return null;
  return (
    <section className="card stack" aria-label="Disk space">
      <div className="cluster">
        <HardDrive className="muted" />
        <div className="grow">
          <h3>The history takes {showBytes(space.bytes)} on disk</h3>
          <p className="muted">
            {space.undoable
              ? 'That includes the old history, which is kept so that you can undo.'
              : 'None of it is kept for undo.'}
          </p>
        </div>
        <Button variant="danger" onClick={() => setAsking(true)}>
          Free disk space…
        </Button>
      </div>
      <Holders holders={space.holders} />
      {asking && <Confirm space={space} onClose={() => setAsking(false)} />}
    </section>
  );
}

function Holders({ holders }: Pick<Space, 'holders'>): ReactElement | null {
  if (!holders.length) return null;
  return (
    <div className="stack tight">
      <h3>Still holding the old history</h3>
      {Object.entries(cures).map(([kind, cure]) => {
        const names = holders.flatMap((holder) => (holder.kind === kind ? [shortRef(holder.name)] : []));
        return (
          names.length > 0 && (
            <p key={kind}>
              {listOf(names, 4)}. <span className="muted">{cure}</span>
            </p>
          )
        );
      })}
    </div>
  );
}

function Confirm({ space, onClose }: { space: Space; onClose(): void }): ReactElement {
  const [deleting, setDeleting] = useState<string[]>([]);
  const [understood, setUnderstood] = useState(false);
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<Problem | null>(null);
  const branches = space.holders.filter(({ kind }) => kind === 'old-history');

  async function free(): Promise<void> {
    setBusy(true);
    try {
      const { before, after } = await changeRepository(() => call('space.free', { deleting }));
      const title = after < before ? `Freed ${showBytes(before - after)}` : 'No space came free';
      notify({ tone: 'green', title, text: `The history now takes ${showBytes(after)}.` });
      onClose();
    } catch (error) {
      setProblem(problemOf(error));
      setBusy(false);
    }
  }

  return (
    <Dialog
      title="Free disk space"
      description="Deletes every commit and file version that no branch, tag or stash leads to. Your files are not touched."
      onClose={() => busy || onClose()}
      footer={
        <>
          <span className="grow">{busy && <Working doing="Deleting the old history" />}</span>
          <Button large disabled={busy} onClick={onClose}>
            Cancel
          </Button>
          <Button
            large
            variant="danger"
            whyNot={!understood && 'Tick the box first.'}
            disabled={busy}
            onClick={() => void free()}
          >
            Delete for good
          </Button>
        </>
      }
    >
      {problem && <ProblemCallout problem={problem} />}
      <Callout tone="amber" title="This is final">
        {space.undoable > 0 &&
          `${count(space.undoable, 'operation')} on the Timeline can no longer be undone or redone. `}
        {space.kept > 0 && `The Timeline’s copy of ${count(space.kept, 'uncommitted file')} is deleted. `}
        Commits that only Git’s reflog remembers go too. Close your IDE and other Git programs first.
      </Callout>
      <Holders holders={space.holders.filter(({ kind }) => kind !== 'old-history')} />
      {branches.map(({ name }) => (
        <Checkbox
          key={name}
          checked={deleting.includes(name)}
          onChange={(on) => setDeleting(withTick(deleting, name, on))}
        >
          Also delete <RefBadge name={name} /> which holds old history
        </Checkbox>
      ))}
      <Checkbox checked={understood} onChange={setUnderstood}>
        I understand that this cannot be undone
      </Checkbox>
    </Dialog>
  );
}
