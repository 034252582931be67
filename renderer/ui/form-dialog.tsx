import { type ComponentProps, type ReactElement, type ReactNode, useState } from 'react';
import { type Problem, problemOf } from '../../app/model/refusals/refusal';
import { Button, type ButtonProps } from './button';
import { ProblemCallout } from './callout';
import { Dialog } from './dialog';

interface FormDialogProps extends Omit<ComponentProps<typeof Dialog>, 'footer' | 'onSubmit'> {
  /** The words on the button that goes ahead. */
  confirm: string;
  /** What is missing before it can go ahead. */
  whyNot?: ButtonProps['whyNot'];
  /** What stands to the left of the buttons. */
  aside?: ReactNode;
  /** The dialog closes when this succeeds, and says why when it does not. */
  onConfirm(): unknown;
}

export function FormDialog({ confirm, whyNot, aside, onConfirm, children, ...dialog }: FormDialogProps): ReactElement {
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<Problem | null>(null);
  async function goAhead(): Promise<void> {
    setBusy(true);
    try {
      await onConfirm();
      dialog.onClose();
    } catch (error) {
      setProblem(problemOf(error));
      setBusy(false);
    }
  }
  const footer = (
    <>
      <div className="grow cluster">{problem && dialog.tall ? <ProblemCallout problem={problem} /> : aside}</div>
      <Button large onClick={dialog.onClose}>
        Cancel
      </Button>
      <Button large variant="primary" whyNot={whyNot} disabled={busy} onClick={() => void goAhead()}>
        {confirm}
      </Button>
    </>
  );
  return (
    <Dialog {...dialog} footer={footer} onSubmit={whyNot || busy ? undefined : () => void goAhead()}>
      {problem && !dialog.tall && <ProblemCallout problem={problem} />}
      {children}
    </Dialog>
  );
}

export function Labelled({ label, children }: { label: string; children: ReactNode }): ReactElement {
  return (
    <label className="labelled grow">
      <span>{label}</span>
      {children}
    </label>
  );
}

interface TextFieldProps extends Omit<ComponentProps<'input'>, 'onChange' | 'className'> {
  label: string;
  mono?: boolean;
  onChange(text: string): void;
}

/** One line for a name, a path or a command, none of which has a spelling to check. */
export function TextField({ label, mono, onChange, ...input }: TextFieldProps): ReactElement {
  return (
    <Labelled label={label}>
      <input
        className={mono ? 'field mono' : 'field'}
        spellCheck={false}
        onChange={({ target }) => onChange(target.value)}
        {...input}
      />
    </Labelled>
  );
}
