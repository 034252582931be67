import { Dialog as Radix } from 'radix-ui';
import { type CSSProperties, type ReactElement, type ReactNode, useState } from 'react';
import { focusScreen } from './focus';

interface DialogProps {
  title: string;
  description: ReactNode;
  width?: number;
  /** Takes the height of the window, and leaves the layout of its body to its children. */
  tall?: boolean;
  /** The buttons. */
  footer: ReactNode;
  onClose(): void;
  /** What Ctrl+Enter does. */
  onSubmit?: (() => void) | undefined;
  children?: ReactNode;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({
  title,
  description,
  width = 560,
  tall,
  footer,
  onClose,
  onSubmit,
  children,
}: DialogProps): ReactElement {
  const style: CSSProperties & Record<string, string> = { '--dialog-width': `${width}px` };
  // Radix gives the focus back to its own trigger only, and these dialogs have none.
  const [opener] = useState(() => {
    const menu = document.activeElement?.closest('[role=menu]');
    return menu ? document.getElementById(menu.getAttribute('aria-labelledby') ?? '') : document.activeElement;
  });
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="overlay">
          <Radix.Content
            className={tall ? 'dialog tall' : 'dialog'}
            style={style}
            onCloseAutoFocus={() => {
              if (!(opener instanceof HTMLElement) || document.activeElement !== document.body) return;
              // The dialog may have selected another row than the one it was opened from.
              if (opener.closest('[data-plan-rows]')) focusScreen();
              else opener.focus({ preventScroll: true });
            }}
            onKeyDownCapture={(event) => {
              // In the one field of a small form, Enter alone is enough.
              const confirms = event.target instanceof Element && event.target.hasAttribute('data-confirms');
              if (!onSubmit || event.key !== 'Enter' || !(event.ctrlKey || event.metaKey || confirms)) return;
              // React also brings the keys of a dialog that this one has opened.
              if (!(event.target instanceof Node && event.currentTarget.contains(event.target))) return;
              event.preventDefault();
              event.stopPropagation();
              onSubmit();
            }}
            onInteractOutside={(event) => event.preventDefault()}
            onEscapeKeyDown={(event) =>
              event.target instanceof Element && event.target.closest('.monaco-editor') && event.preventDefault()
            }
          >
            <header>
              <Radix.Title>{title}</Radix.Title>
              <Radix.Description className="muted">{description}</Radix.Description>
            </header>
            {children && <div className={tall ? 'dialog-panes' : 'dialog-body stack scroll'}>{children}</div>}
            <footer className="cluster">{footer}</footer>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}
