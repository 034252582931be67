import { useDraggable } from '@dnd-kit/core';
import { ChevronDown, GripVertical } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useId } from 'react';
import type { ChangedFile } from '../../../../app/api/contract';
import type { Oid } from '../../../../app/model/git/oid';
import type { Plan } from '../../../../app/model/plan/schema';
import { fileName } from '../../../../app/model/text/show';
import { Changes, type ChangesProps } from '../../../parts/commit/changes';
import { FileDiff } from '../../../parts/commit/file-diff';
import { openEditDialog } from '../../../state/edit-dialog';
import { editPlanInEngine } from '../../../state/edit-plan';
import { useQuery } from '../../../state/engine/use-query';
import { withHeld } from '../../../state/hold';
import { attempt } from '../../../state/notices';
import { usePreviewStore } from '../../../state/preview';
import { useView } from '../../../state/view';
import { Badge } from '../../../ui/badge';
import { Button } from '../../../ui/button';
import { Menu, type MenuEntry } from '../../../ui/menu';
import type { DragData } from '../drag/drag';
import { lineCount, movePiece, ownerOf, type Piece, pieceToNewCommit } from '../drag/piece';
import { editFiles } from '../files/open';
import { FileViews } from '../read/file-views';
import { useReading } from '../read/reading';
import { HunkView } from './hunk-view';

type Owner = Piece['owner'];
const wholeFile = (owner: Owner, { path }: ChangedFile): Piece => ({ owner, shares: [{ path, parts: 1 }] });
const mostTargets = 200;

/** The same moves as dragging gives, for the keyboard. */
function moveMenu(piece: Piece): MenuEntry[] {
  const run = (edit: (plan: Plan) => Promise<Plan>) => (): void =>
    withHeld(ownerOf(piece), () => attempt(editPlanInEngine(edit)));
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
  const data: DragData = { start: () => ({ kind: 'changes', piece, label, place: null }) };
  const { setNodeRef, listeners } = useDraggable({ id: useId(), data });
  return (
    <span ref={setNodeRef} className="cluster grow piece-handle" {...listeners}>
      {children}
    </span>
  );
}

function MoveButton({ piece, text, label }: { piece: Piece; text: string; label?: string }): ReactElement {
  return (
    <Menu align="end" items={() => moveMenu(piece)}>
      <Button variant="quiet" aria-label={label}>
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

interface MovableChangesProps extends Pick<ChangesProps, 'from' | 'to' | 'conflicted'> {
  /** Without one, the change can only be read. */
  owner: Owner | undefined;
  /** The commit of today's history that it comes from. */
  commit?: Oid | null;
}

/** A change whose files and hunks can be dragged onto another commit, or between two. */
export function MovableChanges({ owner, commit, ...change }: MovableChangesProps): ReactElement {
  const path = useReading((store) => store.path);
  const text = useView((view) => view.search).trim();
  const { data: found = [] } = useQuery('browse.foundIn', text && commit ? { commit, text } : null);
  // In a commit that a search has found, the file to read first is one that it found something in.
  const [firstFound] = found;
  useEffect(() => void (firstFound && useReading.setState({ path: firstFound })), [firstFound, commit]);
  const menuFor = ({ path: each, status }: ChangedFile): MenuEntry[] => [
    {
      label: 'Edit this file…',
      disabled: status === 'deleted' && 'This commit deletes it',
      run: () => typeof owner === 'string' && editFiles(owner, each),
    },
    {
      label: 'It should have been there from the start…',
      disabled: status !== 'added' && 'An older commit has it already',
      run: () =>
        typeof owner === 'string' && withHeld([owner], () => openEditDialog({ kind: 'back-fill', path: each })),
    },
  ];
  return (
    <Changes
      {...change}
      chosen={{ path, choose: (chosen) => useReading.setState({ path: chosen }) }}
      menuFor={typeof owner === 'string' ? menuFor : undefined}
      wrapRow={(file, label) => (
        <>
          {owner ? (
            <Handle piece={wholeFile(owner, file)} label={fileName(file.path)}>
              {label}
            </Handle>
          ) : (
            label
          )}
          {found.includes(file.path) && <Badge tone="amber">found</Badge>}
        </>
      )}
      showFile={(file) => (
        <FileViews
          commit={commit}
          path={file.path}
          exists={!!file.to}
          main={['Changes', <FileDiff file={file} />]}
          pieces={owner && <Hunks owner={owner} file={file} />}
          aside={owner && <MoveButton piece={wholeFile(owner, file)} text="Move" label="Move file to" />}
        />
      )}
    />
  );
}
