import type { ComponentProps, ReactElement } from 'react';
import { Button } from './button';
import { Dialog } from './dialog';

/** A dialog with nothing to confirm. */
export function InfoDialog(props: Omit<ComponentProps<typeof Dialog>, 'footer'>): ReactElement {
  return (
    <Dialog
      {...props}
      footer={
        <Button large onClick={props.onClose}>
          Close
        </Button>
      }
    />
  );
}
