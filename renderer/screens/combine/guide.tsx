import type { ReactElement, ReactNode } from 'react';
import type { Warning } from '../../../app/model/refusals/warning';
import { Callout } from '../../ui/callout';

interface GuideProps {
  title: string;
  purpose: string;
  /** What stays in sight below the stages: the button that goes ahead. */
  action?: ReactNode;
  /** What must be read before that button is pressed. */
  notes?: ReactNode;
  children: ReactNode;
}

/** The column in which a page asks its questions. */
export function Guide({ title, purpose, action, notes, children }: GuideProps): ReactElement {
  return (
    <section className="pane guide" aria-label={title}>
      <div className="pane-header">
        <h2 className="clip">{title}</h2>
      </div>
      <div className="scroll stack guide-body">
        <p className="muted">{purpose}</p>
        {children}
      </div>
      {action && (
        <div className="stack tight guide-action">
          {notes}
          <div className="cluster">{action}</div>
        </div>
      )}
    </section>
  );
}

/** One question of a guide. The style sheet numbers them. */
export function Stage({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <section className="stack tight stage" aria-label={title}>
      <h3>{title}</h3>
      {children}
    </section>
  );
}

export function Warnings({ warnings = [] }: { warnings?: Warning[] | undefined }): ReactNode {
  return warnings.map(({ message, harm }) => (
    <Callout key={message} tone={harm ? 'amber' : 'grey'}>
      {message}
    </Callout>
  ));
}
