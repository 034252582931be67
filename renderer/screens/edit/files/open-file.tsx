import { Binary } from 'lucide-react';
import { type ReactElement, useRef, useState } from 'react';
import type { Entry, Oid } from '../../../../app/model/git/oid';
import { type Problem, problemOf } from '../../../../app/model/refusals/refusal';
import { call } from '../../../state/engine/client';
import { useQuery } from '../../../state/engine/use-query';
import { ProblemCallout } from '../../../ui/callout';
import { Empty } from '../../../ui/empty';
import { loadedLater } from '../../../ui/loaded-later';

const TextEditor = loadedLater(async () => (await import('./text-editor')).default, <div className="diff" />);

interface OpenFileProps {
  path: string;
  entry: Entry;
  line: number | undefined;
  onSaved(oid: Oid): void;
  /** True from a keystroke until its text is in the plan, and for as long as it cannot be stored. */
  onUnsaved(unsaved: boolean): void;
}

/** A file in the editor. What is typed is stored as it is typed, always as an edit of the bytes that were opened. */
export function OpenFile({ path, entry, line, onSaved, onUnsaved }: OpenFileProps): ReactElement | null {
  const [opened] = useState(entry);
  const read = useQuery('files.read', { entry: opened });
  const [problem, setProblem] = useState<Problem | null>(null);
  const saving = useRef<{ next: string | null } | null>(null);

  async function save(text: string): Promise<void> {
    if (saving.current) return void (saving.current.next = text);
    const queue: { next: string | null } = (saving.current = { next: text });
    onUnsaved(true);
    let failure: Problem | null = null;
    for (let next = queue.next; next !== null; next = queue.next) {
      queue.next = null;
      failure = await call('files.write', { original: opened.oid, text: next }).then(
        (oid) => (onSaved(oid), null),
        problemOf,
      );
    }
    saving.current = null;
    setProblem(failure);
    onUnsaved(failure !== null);
  }

  const shown = problem ?? read.problem;
  if (read.data === null) {
    return (
      <Empty icon={Binary} title="This file cannot be edited as text">
        It is binary, a link, or over 5 MB. You can still replace it with a file from disk, rename it or delete it.
      </Empty>
    );
  }
  return (
    <>
      {shown && (
        <div className="details-top">
          <ProblemCallout problem={shown} />
        </div>
      )}
      {read.data && (
        <>
          <TextEditor path={path} initial={read.data.text} line={line} onChange={(text) => void save(text)} />

          <p className="file-format muted">{read.data.encoding} · encoding and line endings stay as they are</p>
        </>
      )}
    </>
  );
}
