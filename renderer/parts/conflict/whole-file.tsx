import { useState, type ReactElement } from 'react';
import { filesOf, questionOf } from '../../../app/model/conflict/choices';
import type { Answer } from '../../../app/model/conflict/schema';
import type { Entry } from '../../../app/model/git/oid';
import { show } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { attempt } from '../../state/notices';
import { Button } from '../../ui/button';
import { FileDiff } from '../commit/file-diff';
import { Frame, type Surround } from './frame';
import { paneNames } from './wording';

interface Props extends Surround {
  caution: string;
  resolve(given: { answer: Answer }): Promise<void>;
  onLines?(): void;
}

/** A conflict that is resolved by one choice. */
export function WholeFile({ caution, resolve, onLines, ...surround }: Props): ReactElement {
  const { conflict, answer, headings, reopen } = surround.item;
  const { happened, choices } = questionOf(conflict);
  const effect = (of: Answer): string => JSON.stringify(filesOf(conflict, of));
  const standing = choices.findIndex((choice) => answer && effect(choice.answer) === effect(answer));
  const [picked, setPicked] = useState<number>();
  const selected = choices[picked ?? standing];

  const base = conflict.files.find((file) => file.base)?.base ?? null;
  const atStake = /delete$/.test(conflict.kind) ? choices.find(({ entry }) => entry)?.entry : null;

  const buttons = (
    <>
      {answer && reopen && <Button onClick={() => (setPicked(undefined), reopen())}>Start this file again</Button>}
      <Button
        variant="primary"
        large
        whyNot={!selected && 'Choose a version first.'}
        onClick={() => selected && attempt(resolve({ answer: selected.answer }))}
      >
        Mark resolved
      </Button>
    </>
  );
  return (
    <Frame {...surround} buttons={buttons}>
      <div className="whole" role="radiogroup" aria-label="What to do with this file">
        <h2>{show(conflict.path)}</h2>
        <p>
          {happened} {caution}
        </p>
        {choices.map((choice, n) => (
          <label key={n} className="whole-choice">
            <input type="radio" name="whole-choice" checked={choice === selected} onChange={() => setPicked(n)} />
            <strong>{choice.title}</strong>
            <span className="muted">{choice.detail}</span>
            {choice.side && (
              <span className="cluster">
                <span className="merge-role" data-role={choice.side}>
                  {paneNames[choice.side]}
                </span>
                <span className="clip grow">{headings[choice.side].title}</span>
                {choice.entry && <Facts entry={choice.entry} />}
              </span>
            )}
          </label>
        ))}
        {onLines && <Button onClick={onLines}>Merge it line by line</Button>}
        {atStake && (
          <section className="whole-content" aria-label="What is in the file">
            <h3>{base?.oid === atStake.oid ? 'What is in the file' : 'The change that is lost if you delete it'}</h3>
            <FileDiff file={{ path: conflict.path, from: base?.oid === atStake.oid ? null : base, to: atStake }} />
          </section>
        )}
      </div>
    </Frame>
  );
}

function Facts({ entry }: { entry: Entry }): ReactElement {
  return <span className="muted clip">{useQuery('conflict.describe', { entry }).data}</span>;
}
