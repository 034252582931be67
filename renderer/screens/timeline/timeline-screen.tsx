import { History, Redo2, Undo2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { OperationSummary } from '../../../app/api/contract';
import { count } from '../../../app/model/text/show';
import { RefMoves } from '../../parts/plan/ref-moves';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { attempt, notify } from '../../state/notices';
import { pickFolder, pickSaveFile } from '../../state/pick';
import { useRevision } from '../../state/repository';
import { reverseOperation, undoInTurn } from '../../state/reverse';
import { Badge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { classes } from '../../ui/classes';
import { Empty } from '../../ui/empty';
import { formatMoment } from '../../ui/format';
import { Loading, Working } from '../../ui/working';
import { FreeSpace } from './free-space';
import './timeline.css';

async function saveKept(id: number): Promise<void> {
  const folder = await pickFolder('Save the files in');
  if (folder) notify({ tone: 'green', title: 'Saved', text: await call('journal.saveKept', { id, folder }) });
}

async function saveIds(id: number): Promise<void> {
  const file = await pickSaveFile('Export old and new commit ids', 'commit-ids.txt');
  if (!file) return;
  await call('cleanup.saveAppliedIds', { id, file });
  notify({ tone: 'green', title: 'Saved the commit ids', text: file });
}

export function TimelineScreen(): ReactElement {
  const { latest: operations, problem } = useQuery('journal.list', {}, useRevision());
  const [busy, setBusy] = useState(false);
  const run = (work: Promise<void>): void => {
    setBusy(true);
    attempt(work.finally(() => setBusy(false)));
  };
  const reverse = ({ id, state }: OperationSummary): void =>
    run(reverseOperation(id, state === 'applied' ? 'undo' : 'redo'));
  const undoable =
    operations?.flatMap(({ id, state, reversible }) => (reversible && state === 'applied' ? id : [])) ?? [];
  const backTo = ({ id }: OperationSummary): number[] => undoable.slice(0, undoable.indexOf(id) + 1);

  return (
    <div className="pane">
      <div className="pane-header">
        <h2>Timeline</h2>
        <span className="muted clip">everything that Respin has done to this repository, newest first</span>
        {busy && <Working doing="Changing the repository" />}
      </div>
      {!operations && !problem ? (
        <Loading doing="Reading the Timeline" />
      ) : operations?.length === 0 ? (
        <Empty icon={History} title="Nothing applied yet">
          Each plan that you apply is listed here, and can be undone, also after a restart.
        </Empty>
      ) : (
        <div className="scroll">
          <div className="timeline stack">
            {problem && <ProblemCallout problem={problem} />}
            <ol aria-label="Operations">
              {operations?.map((operation) => (
                <li key={operation.id} className={classes('operation', operation.state)}>
                  <div className="card stack">
                    <div className="cluster">
                      <div className="grow">
                        <h3>{operation.title}</h3>
                        <p className="muted">
                          {formatMoment(operation.time)}
                          {operation.files > 0 && ` · ${count(operation.files, 'tracked file')} changed`}
                        </p>
                      </div>
                      {operation.state === 'undone' && <Badge>undone</Badge>}
                      {backTo(operation).length > 1 && (
                        <Button
                          disabled={busy}
                          title={`Undo this and the ${count(backTo(operation).length - 1, 'operation')} after it`}
                          onClick={() => run(undoInTurn(backTo(operation)))}
                        >
                          Go back to before this
                        </Button>
                      )}
                      {operation.reversible ? (
                        <Button disabled={busy} onClick={() => reverse(operation)}>
                          {operation.state === 'applied' ? (
                            <>
                              <Undo2 /> Undo
                            </>
                          ) : (
                            <>
                              <Redo2 /> Redo
                            </>
                          )}
                        </Button>
                      ) : (
                        <Badge tone="amber" title="This can be neither undone nor redone">
                          final
                        </Badge>
                      )}
                    </div>
                    {operation.refs.length > 0 && <RefMoves moves={operation.refs} most={6} />}
                    {operation.replaced > 0 && (
                      <div className="cluster">
                        <p className="muted grow">{count(operation.replaced, 'commit')} replaced or dropped.</p>
                        <Button onClick={() => attempt(saveIds(operation.id))}>Export old and new ids…</Button>
                      </div>
                    )}
                    {operation.kept > 0 && (
                      <div className="cluster">
                        <p className="muted grow">
                          Respin has a copy of {count(operation.kept, 'uncommitted file')} from before this.
                        </p>
                        <Button onClick={() => attempt(saveKept(operation.id))}>Save the copy…</Button>
                      </div>
                    )}
                  </div>
                </li>
              ))}
            </ol>
            <FreeSpace />
          </div>
        </div>
      )}
    </div>
  );
}
