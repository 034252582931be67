import type { ReactElement } from 'react';
import type { Summary } from '../../../app/model/cleanup/types';
import { InfoDialog } from '../../ui/info-dialog';
import { Working } from '../../ui/working';

interface TextDialogProps {
  path: string;
  summary: Summary | undefined;
  onClose(): void;
}

/** How .gitignore or .gitattributes will read. */
export function TextDialog({ path, summary, onClose }: TextDialogProps): ReactElement {
  const text = summary?.texts.find((each) => each.path === path);
  const own = new Set(text?.before.split(/\r?\n/));
  return (
    <InfoDialog
      title={path}
      description="As it will be in the checked-out commit. New lines go first, so that yours have the last word."
      onClose={onClose}
    >
      {text ? (
        <div className="text-lines mono" tabIndex={0} role="group" aria-label="Lines">
          {text.after
            .trimEnd()
            .split(/\r?\n/)
            .map((line, n) =>
              line && !own.has(line) ? <ins key={n}>{line}</ins> : <span key={n}>{line || ' '}</span>,
            )}
        </div>
      ) : (
        <Working doing="Trying the rules" />
      )}
    </InfoDialog>
  );
}
