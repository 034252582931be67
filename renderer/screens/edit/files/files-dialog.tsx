import { ChevronDown, FilePen, FilePlus, FileX, Upload } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import { type Entry, isFile, modes, sameEntry } from '../../../../app/model/git/oid';
import { type Problem, problemOf } from '../../../../app/model/refusals/refusal';
import { show } from '../../../../app/model/text/show';
import { FileMark } from '../../../parts/commit/file-label';
import { closeEditDialog, type DialogProps } from '../../../state/edit-dialog';
import { call } from '../../../state/engine/client';
import { useQuery } from '../../../state/engine/use-query';
import { useStepResult } from '../../../state/preview';
import { Badge } from '../../../ui/badge';
import { Button, IconButton } from '../../../ui/button';
import { ProblemCallout } from '../../../ui/callout';
import { Dialog } from '../../../ui/dialog';
import { Empty } from '../../../ui/empty';
import { ListBox } from '../../../ui/list-box';
import { Menu, type MenuEntry } from '../../../ui/menu';
import { addChosenFiles, addDroppedFiles } from './add-files';
import { LaterChoice } from './later-choice';
import { OpenFile } from './open-file';
import { useFileEdits } from './use-file-edits';

export function FilesDialog({ id, commit, path, line }: DialogProps<'files'>): ReactElement {
  const list = useQuery('files.list', { commit });
  const changed = useQuery('history.files', { to: commit });
  const files = useMemo(() => new Map(list.data), [list.data]);
  const edits = useFileEdits(id, files);
  const subject = useStepResult(id)?.subject;
  const [chosen, setChosen] = useState(path);
  const [filter, setFilter] = useState('');
  /** The path being typed: for a new file, or for the open one. */
  const [naming, setNaming] = useState<{ isNew: boolean; text: string } | null>(null);
  /** Rises when the open file's content changes other than by typing. */
  const [generation, setGeneration] = useState(0);
  const [unsaved, setUnsaved] = useState(false);
  const [problem, setProblem] = useState<Problem | null>(null);

  const paths = [...new Set([...files.keys(), ...edits.edits.keys()])].sort();
  const own = changed.data?.filter(({ to }) => to);
  const open = chosen ?? (own?.find(({ lines }) => lines) ?? own?.[0])?.path;
  const entry = open === undefined || edits.untracked.includes(open) ? null : edits.entryAt(open);
  const change = own?.find((file) => file.path === open);
  const { data: hunks } = useQuery('changes.hunks', change?.from ? { from: change.from, to: change.to } : null);
  const shownProblem = problem ?? list.problem;
  const isEdited = (each: string): boolean =>
    edits.untracked.includes(each) || !sameEntry(files.get(each), edits.entryAt(each));

  /** Runs a change to the files, then shows the path that it gives. */
  function act(change: () => Promise<string | undefined> | string | void): void {
    setProblem(null);
    (async () => change())().then(
      (shown) => {
        if (shown) setChosen(shown);
        setNaming(null);
        setUnsaved(false);
        setGeneration((n) => n + 1);
      },
      (error: unknown) => setProblem(problemOf(error)),
    );
  }
  async function finishNaming({ isNew, text }: { isNew: boolean; text: string }): Promise<string> {
    const name = text.trim().replaceAll('\\', '/');
    if (isNew) {
      edits.requireFree(name);
      edits.set(name, { mode: modes.file, oid: await call('files.write', { original: null, text: '' }) });
    } else if (open !== undefined && name !== open) edits.rename(open, name);
    return name;
  }
  function fileMenu(each: string): MenuEntry[] {
    const present = edits.untracked.includes(each) ? null : edits.entryAt(each);
    const isExecutable = present?.mode === modes.executable;
    const withMode = (file: Entry): Entry => ({ ...file, mode: isExecutable ? modes.file : modes.executable });
    return [
      {
        label: 'Rename or move…',
        disabled: !present && 'It is taken out',
        run: () => setNaming({ isNew: false, text: each }),
      },
      {
        label: 'Executable',
        checked: isExecutable,
        disabled: (!present || !isFile(present)) && 'It is not an ordinary file',
        run: () => present && edits.set(each, withMode(present)),
      },
      { label: 'Delete', disabled: !present && 'It is taken out', run: () => act(() => edits.set(each, null)) },
      {
        label: 'Untrack',
        hint: 'Out of this and all later commits; it stays on disk',
        disabled: !present && 'It is taken out',
        run: () => act(() => edits.untrack(each)),
      },
      'separator',
      {
        label: 'Put it back as it was',
        disabled: !isEdited(each) && 'You have not changed it',
        run: () => act(() => edits.restore(each)),
      },
    ];
  }
  function mark(each: string): ReactElement | null {
    if (edits.untracked.includes(each)) return <Badge tone="amber">untracked</Badge>;
    return isEdited(each) ? (
      <FileMark status={!edits.entryAt(each) ? 'deleted' : files.has(each) ? 'modified' : 'added'} />
    ) : null;
  }

  return (
    <Dialog
      tall
      width={1240}
      title="Edit files"
      description={`As they are in “${subject ?? ''}”. Your changes go into the plan; nothing on disk changes until you apply.`}
      onClose={() => unsaved || closeEditDialog()}
      footer={
        <>
          <div className="grow">
            <LaterChoice value={edits.later} onChange={edits.setLater} />
          </div>
          <Button
            large
            onClick={() => {
              edits.discard();
              closeEditDialog();
            }}
          >
            Discard these edits
          </Button>
          <Button
            large
            variant="primary"
            whyNot={unsaved && 'What you typed is not stored yet'}
            onClick={closeEditDialog}
          >
            Done
          </Button>
        </>
      }
    >
      <div
        style={{ display: 'contents' }}
        className="dialog-panes"
        onDragOverCapture={(event) => event.dataTransfer.types.includes('Files') && event.preventDefault()}
        onDropCapture={(event) => {
          const dropped = [...event.dataTransfer.files];
          if (!dropped.length) return;
          event.preventDefault();
          event.stopPropagation();
          act(() => addDroppedFiles(edits, paths, open, dropped));
        }}
      >
        <aside className="pane" aria-label="The commit’s files">
          <div className="pane-header">
            <input
              className="field grow"
              type="search"
              aria-label="Find a file"
              placeholder="Find a file"
              value={filter}
              onChange={(event) => setFilter(event.target.value)}
            />
            <IconButton icon={FilePlus} label="New file" onClick={() => setNaming({ isNew: true, text: '' })} />
            <IconButton
              icon={Upload}
              label="Add files… (or drop them here)"
              onClick={() => act(() => addChosenFiles(edits, paths, open))}
            />
          </div>
          <ListBox
            label="Files"
            items={paths.filter((each) => show(each).toLowerCase().includes(filter.toLowerCase()))}
            chosen={open}
            keyOf={String}
            onChoose={(each) => unsaved || setChosen(each)}
            menuFor={fileMenu}
          >
            {(each) => (
              <>
                <span className="clip grow" title={show(each)}>
                  {show(each)}
                </span>
                {mark(each)}
              </>
            )}
          </ListBox>
        </aside>
        <div className="pane grow">
          {naming ? (
            <form
              className="pane-header"
              onSubmit={(event) => {
                event.preventDefault();
                act(() => finishNaming(naming));
              }}
            >
              <input
                ref={(input) => void setTimeout(() => input?.focus())}
                className="field grow"
                aria-label="Path of the file"
                placeholder="src/adc.c"
                value={naming.text}
                onChange={(event) => setNaming({ ...naming, text: event.target.value })}
              />
              <Button onClick={() => setNaming(null)}>Cancel</Button>
              <Button type="submit" variant="primary">
                {naming.isNew ? 'Create' : 'Rename'}
              </Button>
            </form>
          ) : (
            <div className="pane-header">
              <h3 className="clip">{show(open ?? '')}</h3>
              <span className="grow muted">{entry?.mode === modes.executable && 'executable'}</span>
              {open !== undefined && (
                <Menu align="end" items={() => fileMenu(open)}>
                  <Button>
                    This file <ChevronDown />
                  </Button>
                </Menu>
              )}
            </div>
          )}
          {shownProblem && (
            <div className="details-top">
              <ProblemCallout problem={shownProblem} />
            </div>
          )}
          {open !== undefined && entry ? (
            <OpenFile
              key={`${generation} ${open}`}
              path={open}
              entry={entry}
              line={(open === path && line) || hunks?.[0]?.line}
              onUnsaved={setUnsaved}
              onSaved={(oid) => edits.set(open, { mode: (edits.entryAt(open) ?? entry).mode, oid })}
            />
          ) : open !== undefined && isEdited(open) ? (
            <Empty
              icon={FileX}
              title="This file is taken out"
              action={<Button onClick={() => act(() => edits.restore(open))}>Put it back</Button>}
            />
          ) : (
            <Empty icon={FilePen} title="Choose a file to edit">
              You can also drop files here from your disk.
            </Empty>
          )}
        </div>
      </div>
    </Dialog>
  );
}
