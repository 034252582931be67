import { type ReactElement, useState } from 'react';
import { takeLines, withoutEmptyEnd } from '../../../app/model/conflict/document';
import type { Side } from '../../../app/model/conflict/schema';
import { sure } from '../../../app/model/refusals/refusal';
import { count } from '../../../app/model/text/show';
import { RefBadge } from '../../ui/badge';
import { Checkbox } from '../../ui/checkbox';
import { FormDialog } from '../../ui/form-dialog';
import { withTick } from '../../ui/ticked';
import type { Heading } from './conflict-source';
import './lines-dialog.css';
import type { MergeStore } from './merge-store';
import { paneNames } from './wording';

interface Props {
  store: MergeStore;
  index: number;
  headings: Record<Side, Heading>;
  onClose(): void;
}

/** Decides one conflict with single lines of its two sides. */
export function LinesDialog({ store, index, headings, onClose }: Props): ReactElement {
  const { document, change } = store.getState();
  const { sides } = sure(document.blocks[index], 'block');
  const [ticked, setTicked] = useState<string[]>([]);
  const [appliedFirst, setAppliedFirst] = useState(false);
  const both: Side[] = ['placed', 'applied'];
  const picked = (appliedFirst ? [...both].reverse() : both).flatMap((side) =>
    sides[side].filter((_, n) => ticked.includes(`${side} ${n}`)),
  );
  return (
    <FormDialog
      title="Take single lines"
      description="Tick the lines that the result is to have here."
      width={1100}
      confirm={`Use ${count(picked.length, 'line')}`}
      aside={
        <Checkbox checked={appliedFirst} onChange={setAppliedFirst}>
          Put the lines being applied first
        </Checkbox>
      }
      onClose={onClose}
      onConfirm={() => change((now) => takeLines(now, index, picked))}
    >
      <div className="line-choices">
        {both.map((side) => (
          <section key={side} className="card" aria-label={`Lines ${paneNames[side].toLowerCase()}`}>
            <h3 className="cluster">
              {paneNames[side]} {headings[side].branch && <RefBadge name={headings[side].branch} />}
            </h3>
            {withoutEmptyEnd(sides[side]).map(({ text }, n) => (
              <Checkbox
                key={n}
                checked={ticked.includes(`${side} ${n}`)}
                onChange={(on) => setTicked(withTick(ticked, `${side} ${n}`, on))}
              >
                <code>{text.trim() ? text : <span className="muted">(empty line)</span>}</code>
              </Checkbox>
            ))}
          </section>
        ))}
        <section className="card" aria-label="The lines taken">
          <h3>Result</h3>
          <code>{picked.map(({ text }) => `${text}\n`)}</code>
        </section>
      </div>
    </FormDialog>
  );
}
