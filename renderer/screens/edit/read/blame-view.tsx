import { FileX } from 'lucide-react';
import { type ReactElement, useEffect, useId, useRef, useState } from 'react';
import type { ResultOf } from '../../../../app/api/contract';
import type { Oid } from '../../../../app/model/git/oid';
import { stepId } from '../../../../app/model/plan/graph';
import { sure } from '../../../../app/model/refusals/refusal';
import { count } from '../../../../app/model/text/show';
import { useQuery } from '../../../state/engine/use-query';
import { whyNotEditable } from '../../../state/history';
import { Button } from '../../../ui/button';
import { ProblemCallout } from '../../../ui/callout';
import { classes } from '../../../ui/classes';
import { Empty } from '../../../ui/empty';
import { formatDay } from '../../../ui/format';
import { rowAfterKey } from '../../../ui/keys';
import { useRows } from '../../../ui/rows';
import { Loading } from '../../../ui/working';
import { editFiles } from '../files/open';
import { showChange, useReading } from './reading';
const lineHeight = 20;

/** A file, with the commit that last changed each line. */
export function BlameView({ commit, path }: { commit: Oid; path: string }): ReactElement {
  const { data, problem } = useQuery('browse.blame', { commit, path });
  if (problem)
    return (
      <div className="details-top">
        <ProblemCallout problem={problem} />
      </div>
    );
  if (data === undefined) return <Loading doing="Looking through the history" />;
  if (!data?.lines.length) return <Empty icon={FileX} title="This commit has no text in this file" />;
  return <BlamedLines key={`${commit} ${path}`} blame={data} commit={commit} path={path} />;
}

function BlamedLines({
  blame: { lines, origins, ignored },
  commit,
  path,
}: {
  blame: ResultOf<'browse.blame'> & object;
  commit: Oid;
  path: string;
}): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const id = useId();
  const [at, setAt] = useState(() =>
    Math.max(
      0,
      lines.findIndex(({ origin }) => origins[origin]?.oid === commit),
    ),
  );
  const [sought, setSought] = useState('');
  const rows = useRows(scroller, lines.length, at, lineHeight);
  useEffect(() => rows.scrollToIndex(at), [at, rows]);
  useEffect(() => useReading.setState({ line: { commit, path, number: at + 1 } }), [commit, path, at]);
  const line = sure(lines[at], 'line');
  const origin = sure(origins[line.origin], 'origin');
  const goToCommit = (): void => showChange(origin.oid, origin.path, line.lineThen);

  function find(text: string, from: number): void {
    const has = (each: { text: string }): boolean => each.text.toLowerCase().includes(text.toLowerCase());
    const found = [lines.findIndex((each, n) => n >= from && has(each)), lines.findIndex(has)].find((n) => n >= 0);
    if (!text || found === undefined) return;
    rows.scrollToIndex(found, { align: 'center' });
    setAt(found);
  }

  return (
    <>
      <div
        ref={scroller}
        className="scroll blame"
        role="listbox"
        aria-label="Who wrote each line"
        aria-activedescendant={`${id}-${at}`}
        tabIndex={0}
        onKeyDown={(event) => {
          if (event.key === 'Enter') return goToCommit();
          const next = rowAfterKey(event.key, at, lines.length);
          if (next === null) return;
          event.preventDefault();
          setAt(next);
        }}
      >
        <div className="virtual" style={{ height: rows.getTotalSize() }}>
          {rows.getVirtualItems().map(({ index, start }) => {
            const { text, origin: number } = sure(lines[index], 'line');
            const { author, subject } = sure(origins[number], 'origin');
            const starts = lines[index - 1]?.origin !== number;
            return (
              <div
                key={index}
                id={`${id}-${index}`}
                role="option"
                aria-selected={index === at}
                className={classes('virtual-row blamed', index === at && 'selected', starts && 'starts')}
                style={{ top: start }}
                onPointerDown={() => setAt(index)}
                onDoubleClick={goToCommit}
              >
                <span className="blamed-on cluster muted" title={subject}>
                  {(starts || index === at || index === rows.range?.startIndex) && (
                    <>
                      <span className="clip grow">{author.name}</span>
                      {formatDay(author.time)}
                    </>
                  )}
                </span>
                <code className="blamed-number muted">{index + 1}</code>
                <code>{text}</code>
              </div>
            );
          })}
        </div>
      </div>
      <section className="blame-origin stack tight" aria-label="The line’s commit">
        <p className="clip" title={origin.subject}>
          <strong>{origin.subject}</strong>{' '}
          <span className="muted">
            {origin.author.name} · {formatDay(origin.author.time)}
          </span>
        </p>
        <div className="cluster">
          <Button onClick={goToCommit}>Go to the commit</Button>
          <Button
            whyNot={whyNotEditable([stepId(origin.oid)])}
            onClick={() => {
              goToCommit();
              editFiles(stepId(origin.oid), origin.path, line.lineThen);
            }}
          >
            Edit the line there
          </Button>
          <input
            type="search"
            className="field grow"
            aria-label="Find in this file"
            placeholder="Find in this file"
            value={sought}
            onChange={({ target: { value } }) => {
              setSought(value);
              find(value, at);
            }}
            onKeyDown={(event) => event.key === 'Enter' && find(sought, at + 1)}
          />
        </div>
        {ignored > 0 && (
          <small className="muted">
            Looks past {count(ignored, 'commit')} that the project lists as mere formatting.
          </small>
        )}
      </section>
    </>
  );
}
