import { useDraggable } from '@dnd-kit/core';
import { ChevronDown, GripVertical } from 'lucide-react';
import { useId, useState, type ReactElement, type ReactNode } from 'react';
import type { ChangedFile } from '../../../../app/api/contract';
import type { Oid } from '../../../../app/model/git/oid';
import type { Plan } from '../../../../app/model/plan/schema';
import { fileName } from '../../../../app/model/text/show';
import { Changes } from '../../../parts/commit/changes';
import { FileDiff } from '../../../parts/commit/file-diff';
import { openEditDialog } from '../../../state/edit-dialog';
import { editPlanInEngine } from '../../../state/edit-plan';
import { useQuery } from '../../../state/engine/use-query';
import { attempt } from '../../../state/notices';
import { usePreviewStore } from '../../../state/preview';
import { useView } from '../../../state/view';
import { Button } from '../../../ui/button';
import { Menu, type MenuEntry } from '../../../ui/menu';
import { Segmented } from '../../../ui/segmented';
import type { DragData } from '../drag/drag';
import { lineCount, movePiece, pieceToNewCommit, type Piece } from '../drag/piece';
import { editFiles } from '../files/open';
import { HunkView } from './hunk-view';

type Owner = Piece['owner'];
const wholeFile = (owner: Owner, { path }: ChangedFile): Piece => ({ owner, shares: [{ path, parts: 1 }] });
const mostTargets = 200;

/** The same moves as dragging gives, for the keyboard. */
function moveMenu(piece: Piece): MenuEntry[] {
  const run = (edit: (plan: Plan) => Promise<Plan>) => (): void => attempt(editPlanInEngine(edit));
  const steps =
    usePreviewStore
      .getState()
      .preview?.steps.filter(({ id, change, follower }) => change && !follower && id !== piece.owner) ?? [];
  const listed = steps.slice(-mostTargets);
  return [
    {
      label: 'A new commit',
      run: run((plan) => pieceToNewCommit(plan, piece, typeof piece.owner === 'string' ? piece.owner : 'newest')),
    },
    'separator',
    ...(useView.getState().oldestFirst ? listed : listed.reverse()).map(({ id, subject }) => ({
      label: subject,
      run: run((plan) => movePiece(plan, piece, id)),
    })),
  ];
}

function Handle({ piece, label, children }: { piece: Piece; label: string; children: ReactNode }): ReactElement {
  const data: DragData = { start: () => ({ kind: 'changes', piece, label, gap: null, into: null }) };
  const { setNodeRef, listeners } = useDraggable({ id: useId(), data });
  return (
    <span ref={setNodeRef} className="cluster grow piece-handle" {...listeners}>
      {children}
    </span>
  );
}

function MoveButton({ piece, text }: { piece: Piece; text: string }): ReactElement {
  return (
    <Menu align="end" items={() => moveMenu(piece)}>
      <Button variant="quiet">
        {text} <ChevronDown />
      </Button>
    </Menu>
  );
}

function Hunks({ owner, file }: { owner: Owner; file: ChangedFile }): ReactElement {
  const { data: hunks } = useQuery('changes.hunks', { from: file.from, to: file.to });
  if (hunks === null) return <p className="hunks muted">This change can only be moved as a whole file.</p>;
  return (
    <div className="scroll stack hunks">
      {hunks?.map((hunk) => {
        const parts = hunks.flatMap((other) => Array<number>(lineCount(other)).fill(other === hunk ? 1 : 0));
        const piece = { owner, shares: [{ path: file.path, parts }] };
        return (
          <section key={hunk.first} className="hunk">
            <header className="cluster">
              <Handle piece={piece} label={`${fileName(file.path)}, line ${hunk.line}`}>
                <GripVertical className="muted" /> Line {hunk.line}
              </Handle>
              <MoveButton piece={piece} text="Move to" />
            </header>
            <HunkView hunk={hunk} />
          </section>
        );
      })}
    </div>
  );
}

/** A change whose files and hunks can be dragged onto another commit, or between two. */
export function MovableChanges({ owner, from, to }: { owner: Owner; from: Oid; to: Oid }): ReactElement {
  const [view, setView] = useState<'diff' | 'hunks'>('diff');
  const menuFor = ({ path, status }: ChangedFile): MenuEntry[] => [
    {
      label: 'Edit this file…',
      disabled: status === 'deleted',
      run: () => typeof owner === 'string' && editFiles(owner, path),
    },
    {
      label: 'It should have been there from the start…',
      disabled: status !== 'added',
      run: () => openEditDialog({ kind: 'back-fill', path }),
    },
  ];
  return (
    <Changes
      from={from}
      to={to}
      menuFor={typeof owner === 'string' ? menuFor : undefined}
      wrapRow={(file, label) => (
        <Handle piece={wholeFile(owner, file)} label={fileName(file.path)}>
          {label}
        </Handle>
      )}
      showFile={(file) => (
        <>
          <div className="cluster piece-view">
            <Segmented
              label="Show the change"
              value={view}
              onChange={setView}
              options={[
                ['diff', 'In context'],
                ['hunks', 'Piece by piece'],
              ]}
            />
            <MoveButton piece={wholeFile(owner, file)} text="Move file to" />
          </div>
          {view === 'diff' ? <FileDiff file={file} /> : <Hunks owner={owner} file={file} />}
        </>
      )}
    />
  );
}
