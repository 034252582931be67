import type { ReactElement, ReactNode } from 'react';
import type { Problem } from '../../app/model/refusals/refusal';
import type { Tone } from './classes';

interface CalloutProps {
  tone: Tone;
  title?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Callout({ tone, title, actions, children }: CalloutProps): ReactElement {
  return (
    <div className={`callout tone-${tone}`} role={tone === 'red' ? 'alert' : undefined}>
      {title && <strong>{title}</strong>}
      {children && <div>{children}</div>}
      {actions && <div className="cluster actions">{actions}</div>}
    </div>
  );
}

export function ProblemCallout({ problem, actions }: { problem: Problem; actions?: ReactNode }): ReactElement {
  return (
    <Callout tone="red" title={problem.message} actions={actions}>
      {problem.cure}
    </Callout>
  );
}
