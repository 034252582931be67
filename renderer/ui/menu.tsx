import { Check, ChevronRight } from 'lucide-react';
import { ContextMenu, DropdownMenu } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { leaveFocusInDialog } from './focus';

export interface MenuItem {
  label: ReactNode;
  /** A second line, in plain words. */
  hint?: string;
  shortcut?: string;
  checked?: boolean;
  /** A string is the reason, which is shown in place of the hint. */
  disabled?: boolean | string;
  run(): void;
}

interface Submenu {
  label: string;
  items: MenuEntry[];
}

export type MenuEntry = MenuItem | Submenu | 'separator' | false;

/** The items of a menu and of its submenus. */
export function itemsOf(entries: MenuEntry[]): MenuItem[] {
  return entries.flatMap((entry) => (typeof entry !== 'object' ? [] : 'items' in entry ? itemsOf(entry.items) : entry));
}

interface MenuProps {
  /** A function is called only when the menu opens. */
  items: MenuEntry[] | (() => MenuEntry[]);
  children: ReactElement;
  /** Decides where the focus goes when the menu closes, if not back to its trigger. */
  onClosed?(): void;
}

function Items({
  items,
  kind,
}: Pick<MenuProps, 'items'> & { kind: typeof DropdownMenu | typeof ContextMenu }): ReactNode {
  const entries = typeof items === 'function' ? items() : items;
  const hasMarks = entries.some(
    (entry) => typeof entry === 'object' && 'checked' in entry && entry.checked !== undefined,
  );
  return entries.map((entry, n) => {
    if (typeof entry !== 'object') return entry && <kind.Separator key={n} className="menu-separator" />;
    if ('items' in entry)
      return (
        <kind.Sub key={n}>
          <kind.SubTrigger className="menu-item">
            {hasMarks && <span className="menu-mark" />}
            <span className="grow clip">{entry.label}</span>
            <ChevronRight />
          </kind.SubTrigger>
          <kind.Portal>
            <kind.SubContent className="menu" collisionPadding={8}>
              <Items items={entry.items} kind={kind} />
            </kind.SubContent>
          </kind.Portal>
        </kind.Sub>
      );
    const note = typeof entry.disabled === 'string' ? entry.disabled : entry.hint;
    return (
      <kind.Item
        key={n}
        className="menu-item"
        disabled={!!entry.disabled}
        aria-current={entry.checked}
        onSelect={entry.run}
      >
        {hasMarks && <span className="menu-mark">{entry.checked && <Check />}</span>}
        <span className="grow">
          {entry.label}
          {note && <small>{note}</small>}
        </span>
        {entry.shortcut && <kbd aria-hidden>{entry.shortcut}</kbd>}
      </kind.Item>
    );
  });
}

/** React passes events up from a portal, so without this the row that a menu belongs to would act on them too. */
function contentProps(onClosed: MenuProps['onClosed']): ContextMenu.ContextMenuContentProps {
  const stop = (event: { stopPropagation(): void }): void => event.stopPropagation();
  const onCloseAutoFocus = (event: Event): void => {
    if (onClosed) event.preventDefault();
    else leaveFocusInDialog(event);
    onClosed?.();
  };
  return {
    className: 'menu',
    collisionPadding: 8,
    onClick: stop,
    onPointerDown: stop,
    onKeyDown: stop,
    onCloseAutoFocus,
  };
}

/** A menu under the button that it wraps. */
export function Menu({
  items,
  children,
  onClosed,
  align = 'start',
}: MenuProps & { align?: 'start' | 'end' }): ReactElement {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content {...contentProps(onClosed)} align={align} sideOffset={4}>
          <Items items={items} kind={DropdownMenu} />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

/** A menu on the right mouse button, or the menu key, for the element that it wraps. */
export function RightClickMenu({ items, children, onClosed }: MenuProps): ReactElement {
  return (
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild>{children}</ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content {...contentProps(onClosed)}>
          <Items items={items} kind={ContextMenu} />
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  );
}
