import { useEffect, useId, useRef, type ReactElement, type ReactNode } from 'react';
import { classes } from './classes';
import { rowAfterKey } from './keys';
import { RightClickMenu, type MenuEntry } from './menu';
import { useRows } from './rows';

interface ListBoxProps<T> {
  label: string;
  className?: string;
  items: readonly T[];
  chosen: T | undefined;
  keyOf(item: T): string;
  onChoose(item: NoInfer<T>): void;
  menuFor?: ((item: T) => MenuEntry[]) | undefined;
  children(item: T): ReactNode;
}

/** A virtual list with one chosen row. */
export function ListBox<T>({
  label,
  className = 'scroll',
  items,
  chosen,
  keyOf,
  onChoose,
  menuFor,
  children,
}: ListBoxProps<T>): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const id = useId();
  const at = chosen === undefined ? -1 : items.indexOf(chosen);
  const rows = useRows(scroller, items.length, at);
  useEffect(() => void (at >= 0 && rows.scrollToIndex(at)), [at, rows]);

  const list = (
    <div
      ref={scroller}
      className={className}
      role="listbox"
      aria-label={label}
      aria-activedescendant={at < 0 ? undefined : `${id}-${at}`}
      tabIndex={0}
      onKeyDown={(event) => {
        const next = items[rowAfterKey(event.key, at, items.length) ?? -1];
        if (next === undefined) return;
        event.preventDefault();
        onChoose(next);
      }}
    >
      <div className="virtual" style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => {
          const item = items[index];
          return (
            item !== undefined && (
              <div
                key={keyOf(item)}
                id={`${id}-${index}`}
                role="option"
                aria-selected={index === at}
                className={classes('virtual-row', index === at && 'selected')}
                style={{ top: start }}
                onPointerDown={() => onChoose(item)}
              >
                {children(item)}
              </div>
            )
          );
        })}
      </div>
    </div>
  );
  return menuFor ? (
    <RightClickMenu items={() => (chosen === undefined ? [] : menuFor(chosen))}>{list}</RightClickMenu>
  ) : (
    list
  );
}
