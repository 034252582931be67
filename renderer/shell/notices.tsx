import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { dismiss, useNotices } from '../state/notices';
import { Button, IconButton } from '../ui/button';

export function Notices(): ReactElement {
  const notices = useNotices((store) => store.notices);
  return (
    <section className="notices stack" aria-label="Notices" aria-live="polite">
      {notices.map(({ id, tone, title, text, action }) => (
        <div key={id} className={`callout notice tone-${tone}`}>
          <div className="grow">
            <strong>{title}</strong>
            {text && <p>{text}</p>}
          </div>
          {action && (
            <Button
              onClick={() => {
                dismiss(id);
                action.run();
              }}
            >
              {action.label}
            </Button>
          )}
          <IconButton variant="quiet" icon={X} label="Dismiss" onClick={() => dismiss(id)} />
        </div>
      ))}
    </section>
  );
}
