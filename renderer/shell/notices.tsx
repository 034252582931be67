import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { dismiss, type Notice, useNotices } from '../state/notices';
import { Button, IconButton } from '../ui/button';

function button(notice: number, { label, run }: NonNullable<Notice['action']>): ReactElement {
  return (
    <Button
      key={label}
      onClick={() => {
        dismiss(notice);
        run();
      }}
    >
      {label}
    </Button>
  );
}

export function Notices(): ReactElement {
  const notices = useNotices((store) => store.notices);
  return (
    <section className="notices stack" aria-label="Notices" aria-live="polite">
      {notices.map(({ id, tone, title, text, action, next }) => (
        <div key={id} className={`callout notice tone-${tone}`}>
          <div className="grow">
            <strong>{title}</strong>
            {text && <p>{text}</p>}
            {next && <div className="cluster actions">{[next, action].map((each) => each && button(id, each))}</div>}
          </div>
          {!next && action && button(id, action)}
          <IconButton variant="quiet" icon={X} label="Dismiss" onClick={() => dismiss(id)} />
        </div>
      ))}
    </section>
  );
}
