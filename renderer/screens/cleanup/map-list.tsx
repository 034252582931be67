import { useVirtualizer } from '@tanstack/react-virtual';
import { ChevronRight, Ellipsis } from 'lucide-react';
import { useRef, type ReactElement, type ReactNode } from 'react';
import { literalPattern } from '../../../app/model/git/patterns';
import { show } from '../../../app/model/text/show';
import { IconButton } from '../../ui/button';
import { Menu } from '../../ui/menu';
import type { RuleRequest } from './rule-dialog';

interface MapListProps<Row> {
  label: string;
  rows: readonly Row[];
  keyOf(row: Row): string;
  children(row: Row): ReactNode;
}

/** A virtual list whose rows differ in height. */
export function MapList<Row>({ label, rows, keyOf, children }: MapListProps<Row>): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    getItemKey: (index) => (rows[index] ? keyOf(rows[index]) : index),
    estimateSize: () => 32,
    overscan: 16,
    useFlushSync: false,
  });
  return (
    <div ref={scroller} className="scroll map">
      <ul className="virtual" aria-label={label} style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ key, index, start }) => (
          <li key={key} ref={list.measureElement} data-index={index} style={{ top: start }}>
            {rows[index] && children(rows[index])}
          </li>
        ))}
      </ul>
    </div>
  );
}

export function Unfold({ label, open, onToggle }: { label: string; open: boolean; onToggle(): void }): ReactElement {
  return (
    <IconButton
      variant="quiet"
      icon={ChevronRight}
      label={`Files of ${label}`}
      aria-expanded={open}
      onClick={onToggle}
    />
  );
}

/** What can be done to one file, or to one folder if the path ends in a slash. */
export function PathMenu({ path, onRule }: { path: string; onRule(request: RuleRequest): void }): ReactElement {
  const text = literalPattern(path);
  return (
    <Menu
      align="end"
      items={[
        { label: 'Remove…', hint: 'From every commit, or from some', run: () => onRule({ kind: 'remove', text }) },
        { label: 'Keep…', hint: 'Whatever another rule says', run: () => onRule({ kind: 'keep', text }) },
        { label: 'Move or rename…', run: () => onRule({ kind: 'move', text: path.replace(/\/$/, '') }) },
      ]}
    >
      <IconButton variant="quiet" icon={Ellipsis} label={`Rules for ${show(path)}`} />
    </Menu>
  );
}

export function toggled(set: ReadonlySet<string>, key: string): Set<string> {
  const next = new Set(set);
  if (!next.delete(key)) next.add(key);
  return next;
}
