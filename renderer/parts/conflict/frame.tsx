import type { ReactElement, ReactNode } from 'react';
import { fileName, show } from '../../../app/model/text/show';
import type { ConflictItem, ConflictSource } from './conflict-source';

/** What every view of a file gets from the screen around it. */
export interface Surround {
  source: ConflictSource;
  item: ConflictItem;
  /** The start of the toolbar. */
  lead: ReactNode;
  files: ReactNode;
  /** For a project file: the choice between settings and text, and what to know about it. */
  viewSwitch?: ReactNode;
  notice?: ReactNode;
}

interface Props extends Surround {
  tools?: ReactNode;
  buttons?: ReactNode;
  hint?: string;
  children: ReactNode;
}

export function Frame({
  source,
  item,
  lead,
  files,
  viewSwitch,
  notice,
  tools,
  buttons,
  hint,
  children,
}: Props): ReactElement {
  return (
    <>
      <div className="conflict-toolbar">
        {lead}
        <span className="muted clip conflict-name" title={show(item.conflict.path)}>
          {fileName(item.conflict.path)}
        </span>
        {tools}
        {viewSwitch}
      </div>
      {files}
      <div className="conflict-main">
        {item.why && <Note>{item.why}</Note>}
        {item.offers}
        {notice}
        {children}
      </div>
      <div className="conflict-footer">
        <span className="muted clip grow">{hint ?? source.reassurance}</span>
        {source.actions}
        {buttons}
      </div>
    </>
  );
}

/** A line above the panes. */
export function Note({
  tone,
  action,
  children,
}: {
  tone?: 'blue' | 'amber' | 'red';
  action?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <div className="conflict-note" data-tone={tone} role={tone === 'red' ? 'alert' : undefined}>
      <p>{children}</p>
      {action}
    </div>
  );
}
