import { ChevronDown, ChevronRight } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import { Segmented } from '../../ui/segmented';
import './project.css';

const mostAtOnce = 100;

export function SettingName({ label, place }: { label: string; place: string }): ReactElement {
  return (
    <th scope="row" className="setting-name">
      {label}
      {place && <small>{place}</small>}
    </th>
  );
}

export function SettingValue({ value, absent }: { value: string | null; absent: string }): ReactElement {
  return value ? <code>{value}</code> : <span className="muted">{value === null ? absent : 'empty'}</span>;
}

interface SectionProps {
  title: string;
  note?: string;
  columns: number;
  startsFolded?: boolean;
  children: ReactNode[];
}

/** A titled part of a table of settings. An upgrade of an IDE can change thousands, so they come a page at a time. */
export function SettingsSection({ title, note, columns, startsFolded, children }: SectionProps): ReactElement | null {
  const [isOpen, setOpen] = useState(!startsFolded);
  const [shown, setShown] = useState(mostAtOnce);
  if (!children.length) return null;
  return (
    <tbody>
      <tr className="settings-section">
        <th colSpan={columns} scope="rowgroup">
          <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            {isOpen ? <ChevronDown /> : <ChevronRight />}
            {title}
            {note && <span className="muted">{note}</span>}
          </button>
        </th>
      </tr>
      {isOpen && children.slice(0, shown)}
      {isOpen && children.length > shown && (
        <tr>
          <td colSpan={columns}>
            <button type="button" className="link" onClick={() => setShown(shown + mostAtOnce)}>
              Show more of the other {children.length - shown}
            </button>
          </td>
        </tr>
      )}
    </tbody>
  );
}

export type ProjectView = 'settings' | 'text';

export function ViewSwitch(props: { value: ProjectView; onChange(view: ProjectView): void }): ReactElement {
  const options = [
    ['settings', 'Settings'],
    ['text', 'Text'],
  ] as const;
  return <Segmented label="Show the project file as" options={options} {...props} />;
}
