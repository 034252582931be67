import type { ReactElement, ReactNode } from 'react';
import './option.css';

interface OptionProps {
  type?: 'radio' | 'checkbox';
  group: string;
  checked: boolean;
  disabled?: boolean;
  title: ReactNode;
  onChange(): void;
  children?: ReactNode;
}

/** A choice with a line that explains it. */
export function Option({ type = 'radio', group, title, children, ...input }: OptionProps): ReactElement {
  return (
    <label className="checkbox option">
      <input type={type} name={group} {...input} />
      <span className="grow">
        <span className="cluster">{title}</span>
        {children && <small className="muted">{children}</small>}
      </span>
    </label>
  );
}
