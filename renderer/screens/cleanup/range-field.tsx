import { ChevronDown } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Diagnosis } from '../../../app/model/cleanup/types';
import type { Range } from '../../../app/model/rules/kinds/kind';
import { shortId } from '../../../app/model/text/show';
import { CommitPicker } from '../../parts/graph/commit-picker';
import { Button } from '../../ui/button';

interface RangeFieldProps {
  range: Range;
  commits: Diagnosis['commits'];
  onChange(range: Range): void;
}

const openEnds = { from: 'the first commit', to: 'the latest commits' };

/** The picker opens at the end of a form, which may be below what the dialog shows. */
const reveal = (picker: HTMLElement | null): void => void picker?.scrollIntoView({ block: 'nearest' });

/** Which commits a rule is for. */
export function RangeField({ range, commits, onChange }: RangeFieldProps): ReactElement {
  const [choosing, setChoosing] = useState<keyof Range | null>(null);
  const end = (which: keyof Range): ReactElement => {
    const oid = range[which];
    const subject = commits.find((commit) => commit.oid === oid)?.subject ?? '';
    return (
      <Button aria-expanded={choosing === which} onClick={() => setChoosing(choosing === which ? null : which)}>
        <span className="clip">{oid ? `${shortId(oid)} ${subject}` : openEnds[which]}</span>
        <ChevronDown />
      </Button>
    );
  };
  return (
    <div className="stack tight" role="group" aria-label="Commits">
      <div className="cluster range">
        From {end('from')} up to {end('to')}
      </div>
      {choosing && (
        <div ref={reveal} className="card stack tight range-picker">
          <CommitPicker
            key={choosing}
            none={openEnds[choosing]}
            onChoose={(oid) => {
              onChange({ ...range, [choosing]: oid });
              setChoosing(null);
            }}
          />
        </div>
      )}
    </div>
  );
}
