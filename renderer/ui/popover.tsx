import { Popover as Radix } from 'radix-ui';
import { useState, type ReactElement, type ReactNode } from 'react';
import { leaveFocusInDialog } from './focus';

interface PopoverProps {
  label: string;
  className: string;
  /** The button that opens it. */
  trigger: ReactElement;
  children(close: () => void): ReactNode;
}

/** A panel under a button, for a choice that takes more than a menu. */
export function Popover({ label, className, trigger, children }: PopoverProps): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <Radix.Root open={open} onOpenChange={setOpen}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          className={`popover stack ${className}`}
          aria-label={label}
          align="start"
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={leaveFocusInDialog}
        >
          {children(() => setOpen(false))}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
