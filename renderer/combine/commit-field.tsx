import { ChevronDown } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useState, type ReactElement } from 'react';
import { shortId } from '../../app/text/show';
import { useQuery } from '../api/use-query';
import { CommitPicker } from '../history/commit-picker';
import { useRepository } from '../stores/repository';
import { RefBadge } from '../ui/badge';
import { Button } from '../ui/button';
import type { Chosen } from './task-store';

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
  const [open, setOpen] = useState(false);
  const [commit] = useQuery('history.commits', value && { oids: [value.oid] }).data ?? [];
  return (
    <Popover.Root open={open} onOpenChange={setOpen}>
      <Popover.Trigger asChild>
        <Button large className="commit-field" aria-label={label}>
          {value && (value.name ? <RefBadge name={value.name} /> : <code>{shortId(value.oid)}</code>)}
          <span className="clip grow muted">{value ? commit?.subject : 'Choose a branch, tag or commit'}</span>
          <ChevronDown />
        </Button>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className="popover commit-field-picker stack"
          aria-label={label}
          align="start"
          sideOffset={4}
          collisionPadding={8}
        >
          <CommitPicker
            except={except}
            onChoose={(oid, name) => {
              setOpen(false);
              if (oid) onChange({ oid, name });
            }}
          />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
