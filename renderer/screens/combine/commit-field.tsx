import { ChevronDown } from 'lucide-react';
import type { ReactElement } from 'react';
import { shortId } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { CommitPicker } from '../../parts/graph/commit-picker';
import { useRepository } from '../../state/repository';
import { RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Popover } from '../../ui/popover';
import type { Chosen } from '../../state/combine';

interface CommitFieldProps {
  label: string;
  value: Chosen | null;
  except?: string;
  onChange(value: Chosen): void;
}

/** A choice as it stands now: a branch may have moved since it was chosen. */
export function useCurrent(chosen: Chosen | null): Chosen | null {
  const oid = useRepository().refs.find(({ name }) => name === chosen?.name)?.commit;
  return chosen && (oid ? { ...chosen, oid } : { oid: chosen.oid });
}

export function CommitField({ label, value, except, onChange }: CommitFieldProps): ReactElement {
  const [commit] = useQuery('history.commits', value && { oids: [value.oid] }).data ?? [];
  const trigger = (
    <Button large className="commit-field" aria-label={label}>
      {value && (value.name ? <RefBadge name={value.name} /> : <code>{shortId(value.oid)}</code>)}
      <span className="clip grow muted">{value ? commit?.subject : 'Choose a branch, tag or commit'}</span>
      <ChevronDown />
    </Button>
  );
  return (
    <Popover label={label} className="commit-field-picker" trigger={trigger}>
      {(close) => (
        <CommitPicker
          except={except}
          onChoose={(oid, name) => {
            close();
            if (oid) onChange({ oid, name });
          }}
        />
      )}
    </Popover>
  );
}
