import { ArrowLeft, CircleCheck } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { show } from '../../../app/model/text/show';
import { Button } from '../../ui/button';
import { Empty } from '../../ui/empty';
import type { ConflictItem, ConflictSource } from './conflict-source';
import { FileEditor } from './file-editor';
import './conflict.css';

/** The whole conflict screen: the list of files, and around it whatever the chosen one needs. */
export function ConflictEditor({ source }: { source: ConflictSource }): ReactElement {
  const { items, back } = source;
  const [chosen, setChosen] = useState<string>();
  const [undecided, setUndecided] = useState<ReadonlyMap<string, number>>(new Map());
  // A name can bring up a conflict about the content, which is among the items only after the next render.
  const [justNamed, setJustNamed] = useState(false);
  const isDone = justNamed && items.every(({ answer }) => answer);
  const { done } = source;
  useEffect(() => void (isDone && done?.()), [isDone, done]);
  if (justNamed && !isDone) setJustNamed(false);
  const item = items.find(({ conflict }) => conflict.key === chosen) ?? items.find(({ answer }) => !answer) ?? items[0];
  if (!item) {
    const action = back && <Button onClick={back.go}>{back.label}</Button>;
    return <Empty icon={CircleCheck} title="There is no conflict here any more" action={action} />;
  }
  const { key } = item.conflict;

  const advance = (): void => {
    if (item.conflict.kind === 'rename/rename') {
      setChosen(undefined);
      return setJustNamed(true);
    }
    const open = (other: ConflictItem): boolean => !other.answer && other !== item;
    const next = items.slice(items.indexOf(item)).find(open) ?? items.find(open);
    if (next) setChosen(next.conflict.key);
    else source.done?.();
  };
  const lead = (
    <>
      {back && (
        <Button onClick={back.go}>
          <ArrowLeft /> {back.label}
        </Button>
      )}
      <h1>{source.title}</h1>
    </>
  );
  return (
    <div className="conflict-editor">
      <FileEditor
        key={key}
        {...{ source, item, lead }}
        onResolved={advance}
        onCount={(n) => setUndecided((known) => (known.get(key) === n ? known : new Map(known).set(key, n)))}
      >
        <nav className="conflict-files" aria-label="Files">
          <h2>Files</h2>
          {items.map(({ conflict, answer }) => {
            const path = show(conflict.path) || 'Folders';
            const slash = path.lastIndexOf('/');
            return (
              <button
                key={conflict.key}
                title={path}
                aria-current={conflict.key === key}
                onClick={() => setChosen(conflict.key)}
              >
                <span
                  className="conflict-count"
                  data-done={!!answer}
                  role="img"
                  aria-label={answer ? 'resolved' : 'to resolve'}
                >
                  {answer ? '✓' : undecided.get(conflict.key) || '!'}
                </span>
                <span className="conflict-file-name">
                  {path.slice(slash + 1)}
                  {slash > 0 && <small>{path.slice(0, slash)}</small>}
                </span>
              </button>
            );
          })}
        </nav>
      </FileEditor>
    </div>
  );
}
