import { useId, useState, type FormEvent, type ReactElement } from 'react';
import type { ReviewSettings } from '../../../app/api/contract';
import { isTag } from '../../../app/model/git/refs';
import { checks } from '../../../app/model/review/catalogue';
import { checkCodes } from '../../../app/model/review/check-codes';
import { shortRef } from '../../../app/model/text/show';
import { attempt } from '../../state/notices';
import { useRepository } from '../../state/repository';
import { changeReviewSettings } from '../../state/review-settings';
import { Badge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Checkbox } from '../../ui/checkbox';
import { Dialog } from '../../ui/dialog';
import { Segmented } from '../../ui/segmented';
import { withTick } from '../../ui/ticked';
import { NumberField } from './number-field';

const profiles = [
  ['pr', 'A pull request'],
  ['maintainer', 'A maintainer’s branch'],
] as const;

export function CheckSettings({ settings, onClose }: { settings: ReviewSettings; onClose(): void }): ReactElement {
  const [draft, setDraft] = useState(settings);
  const change = (part: Partial<ReviewSettings>): void => setDraft({ ...draft, ...part });
  const branches = useRepository().refs.filter(({ name }) => !isTag(name));
  const form = useId();
  function save(event: FormEvent): void {
    event.preventDefault();
    attempt(changeReviewSettings(draft).then(onClose));
  }

  return (
    <Dialog
      title="Checks"
      description="For this repository, on this computer. The command line uses them too."
      width={680}
      onClose={onClose}
      footer={
        <>
          <Button large onClick={onClose}>
            Cancel
          </Button>
          <Button large variant="primary" type="submit" form={form}>
            Save
          </Button>
        </>
      }
    >
      <form id={form} className="stack" onSubmit={save}>
        <div className="cluster">
          <span className="grow">Check it as</span>
          <Segmented
            label="Profile"
            value={draft.profile}
            options={profiles}
            onChange={(profile) => change({ profile })}
          />
        </div>
        <label className="cluster">
          <span className="grow">Work is sent to</span>
          <select
            className="field"
            value={draft.upstream ?? ''}
            onChange={(event) => change({ upstream: event.target.value || null })}
          >
            <option value="">The tracked or the main branch</option>
            {branches.map(({ name }) => (
              <option key={name} value={name}>
                {shortRef(name)}
              </option>
            ))}
          </select>
        </label>
        <NumberField
          label="Longest subject"
          value={draft.subjectLimit}
          min={20}
          max={500}
          onChange={(subjectLimit) => change({ subjectLimit })}
        />
        <NumberField
          label="Longest line of a body"
          value={draft.bodyLimit}
          min={20}
          max={500}
          onChange={(bodyLimit) => change({ bodyLimit })}
        />
        <div className="check-choices card">
          {checkCodes.map((code) => {
            const { title, reason, [draft.profile]: level } = checks[code];

            return (
              level !== 'off' && (
                <Checkbox
                  key={code}
                  checked={!draft.off.includes(code)}
                  onChange={(on) => change({ off: withTick(draft.off, code, !on) })}
                >
                  <span className="clip" title={`${code}: ${reason}`}>
                    {title}
                  </span>
                  {level === 'advice' && <Badge>advice</Badge>}
                </Checkbox>
              )
            );
          })}
        </div>
      </form>
    </Dialog>
  );
}
