import { Plus } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { ChangedFile } from '../../../../app/api/contract';
import { ownMessage } from '../../../../app/model/plan/message';
import { count, fileName } from '../../../../app/model/text/show';
import { FileLabel } from '../../../parts/commit/file-label';
import { MessageField } from '../../../parts/message/message-field';
import { originalMessage } from '../../../state/commits';
import { closeEditDialog, type DialogProps } from '../../../state/edit-dialog';
import { editPlanInEngine } from '../../../state/edit-plan';
import { call } from '../../../state/engine/client';
import { useQuery } from '../../../state/engine/use-query';
import { currentPlan } from '../../../state/plan';
import { Badge } from '../../../ui/badge';
import { Button } from '../../../ui/button';
import { Checkbox } from '../../../ui/checkbox';
import { classes } from '../../../ui/classes';
import { FormDialog } from '../../../ui/form-dialog';
import { ListBox } from '../../../ui/list-box';
import { lineCount } from '../drag/piece';
import { HunkView } from './hunk-view';

type Parts = number | number[];

export function SplitDialog({ id, change }: DialogProps<'split'>): ReactElement {
  const { data: files = [] } = useQuery('history.files', change);
  const [messages, setMessages] = useState(() => {
    const step = currentPlan().steps.find((each) => each.id === id);
    return [(step ? (ownMessage(currentPlan(), step) ?? originalMessage(step)) : '').trimEnd(), ''];
  });
  const [shares, setShares] = useState<ReadonlyMap<string, Parts>>(new Map());
  const [active, setActive] = useState(1);
  const [chosen, setChosen] = useState<ChangedFile>();
  const file = chosen ?? files[0];
  const partsOf = ({ path }: ChangedFile): number[] => [...new Set([shares.get(path) ?? 0].flat())].sort();
  const sizes = messages.map((_, part) => files.filter((each) => partsOf(each).includes(part)).length);
  const unnamed = messages.findIndex((message, part) => sizes[part] && !message.trim());
  const filled = sizes.filter(Boolean).length;

  const split = (): Promise<void> =>
    editPlanInEngine((plan) =>
      call('changes.split', {
        plan,
        id,
        shares: Array.from(shares, ([path, parts]) => ({ path, parts })),
        messages: messages.map((message) => message.trim() || 'empty'),
      }),
    );
  return (
    <FormDialog
      tall
      width={1240}
      title="Split the commit"
      description="Choose a commit on the left, then tick the files, pieces or lines that go into it. Each keeps the author and date."
      confirm={`Split into ${count(Math.max(2, filled), 'commit')}`}
      whyNot={filled < 2 ? 'Put changes into at least two parts.' : unnamed >= 0 && 'Give each part a message.'}
      aside={
        <span className="muted">
          {filled < 2 ? 'Tick at least one change.' : unnamed >= 0 && `Commit ${unnamed + 1} needs a message.`}
        </span>
      }
      onClose={closeEditDialog}
      onConfirm={split}
    >
      <aside className="scroll stack parts" aria-label="The commits, oldest first">
        {messages.map((message, part) => (
          <div key={part} className={classes('card stack part', part === active && 'active')}>
            <label className="cluster">
              <input type="radio" name="part" checked={part === active} onChange={() => setActive(part)} />
              <strong className="grow">Commit {part + 1}</strong>
              <span className="muted">
                {part === 0 && 'oldest · '}
                {count(sizes[part] ?? 0, 'file')}
              </span>
            </label>
            <MessageField
              aria-label={`Message of commit ${part + 1}`}
              rows={2}
              onFocus={() => setActive(part)}
              value={message}
              onChange={({ target }) => setMessages(messages.with(part, target.value))}
            />
          </div>
        ))}
        <Button
          onClick={() => {
            setMessages([...messages, '']);
            setActive(messages.length);
          }}
        >
          <Plus /> Another commit
        </Button>
      </aside>
      <div className="pane grow">
        <ListBox
          className="file-list"
          label="Changed files"
          items={files}
          chosen={file}
          keyOf={({ path }) => path}
          onChoose={setChosen}
        >
          {(each) => (
            <>
              <FileLabel file={each} />
              <Badge tone={partsOf(each).includes(active) ? 'blue' : 'grey'}>
                commit{' '}
                {partsOf(each)
                  .map((part) => part + 1)
                  .join(', ')}
              </Badge>
            </>
          )}
        </ListBox>
        {file && (
          <FileShares
            key={file.path}
            file={file}
            parts={shares.get(file.path) ?? 0}
            active={active}
            onChange={(parts) => setShares(new Map([...shares, [file.path, parts]]))}
          />
        )}
      </div>
    </FormDialog>
  );
}

interface FileSharesProps {
  file: ChangedFile;
  parts: Parts;
  /** The part that a tick puts a change in. */
  active: number;
  onChange(parts: Parts): void;
}

function FileShares({ file, parts, active, onChange }: FileSharesProps): ReactElement {
  const { data: hunks } = useQuery('changes.hunks', { from: file.from, to: file.to });
  const lines =
    typeof parts === 'number' ? (hunks ?? []).flatMap((hunk) => Array<number>(lineCount(hunk)).fill(parts)) : parts;
  // What is unticked has to go somewhere: back to the first commit, or from that one to the second.
  const partFor = (ticked: boolean): number => (ticked ? active : active ? 0 : 1);
  const setLines = (first: number, length: number, ticked: boolean): void =>
    onChange([...lines].fill(partFor(ticked), first, first + length));
  const allActive = (first: number, length: number): boolean =>
    lines.slice(first, first + length).every((part) => part === active);
  return (
    <div className="scroll stack hunks">
      <Checkbox
        checked={[parts].flat().every((part) => part === active)}
        onChange={(ticked) => onChange(partFor(ticked))}
      >
        All of {fileName(file.path)} goes into commit {active + 1}
      </Checkbox>
      {hunks?.map((hunk) => (
        <section key={hunk.first} className="hunk">
          <header className="cluster">
            <Checkbox
              checked={allActive(hunk.first, lineCount(hunk))}
              onChange={(ticked) => setLines(hunk.first, lineCount(hunk), ticked)}
            >
              The piece at line {hunk.line}
            </Checkbox>
          </header>
          <HunkView
            hunk={hunk}
            gutter={(line) => (
              <>
                <input
                  type="checkbox"
                  checked={allActive(line, 1)}
                  onChange={({ target }) => setLines(line, 1, target.checked)}
                />
                <span className="muted" title="The commit that this line goes into">
                  {(lines[line] ?? 0) + 1}
                </span>
              </>
            )}
          />
        </section>
      ))}
    </div>
  );
}
