import { type ReactElement, useState } from 'react';
import { suggestedFormatter } from '../../../app/model/rules/kinds/format';
import { Button } from '../../ui/button';
import { TextField } from '../../ui/form-dialog';

interface Props {
  given: string | undefined;
  disabled: boolean;
  onChoose: (command: string | undefined) => void;
}

/** Asks which program a rewrite formatted with. It runs only once the user has pressed the button. */
export function FormatterField({ given, disabled, onChoose }: Props): ReactElement {
  const [typed, setTyped] = useState(given ?? suggestedFormatter);
  return (
    <div className="stack tight">
      <small className="muted">
        The server’s files were formatted. Ask who did it for the command: it runs on this computer, on your versions.
      </small>
      <TextField label="Command" mono value={typed} onChange={setTyped} />
      <div className="cluster">
        <Button
          disabled={disabled}
          whyNot={!typed.trim() && 'Type a command first.'}
          onClick={() => onChoose(typed.trim())}
        >
          {given ? 'Run it again' : 'Run it'}
        </Button>
        {given && (
          <Button disabled={disabled} onClick={() => onChoose(undefined)}>
            Do not format
          </Button>
        )}
      </div>
    </div>
  );
}
