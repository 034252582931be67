import { useState, type ReactElement } from 'react';
import { MessageField } from '../parts/message/message-field';
import { call } from '../state/engine/client';
import { notify } from '../state/notices';
import { changeRepository } from '../state/workspace';
import { FormDialog } from '../ui/form-dialog';

const questions = {
  skip: ['Skip this commit?', 'Its change is left out, and Git goes on with the next.', 'Skip'],
  abort: ['Give it up?', 'Your branch and files go back to how they were before it began.', 'Abort'],
} as const;

interface ConfirmProps {
  action: keyof typeof questions;
  onConfirm(): void;
  onClose(): void;
}

export function ConfirmLeaving({ action, ...rest }: ConfirmProps): ReactElement {
  const [title, effect, confirm] = questions[action];
  const description = `${effect} Edits that you made since it stopped are saved on a branch first.`;
  return <FormDialog width={440} title={title} description={description} confirm={confirm} {...rest} />;
}

export function KeepProgress({ onClose }: { onClose(): void }): ReactElement {
  const [name, setName] = useState('progress');
  async function keep(): Promise<void> {
    const made = await changeRepository(() => call('underWay.keep', { name }));
    notify({ tone: 'green', title: `The commits so far are on the branch ${made}.` });
  }
  return (
    <FormDialog
      title="Keep the progress as a branch"
      description="The commits made so far get a name, and stay whatever you do next."
      width={440}
      confirm="Make the branch"
      whyNot={!name.trim() && 'Type a name first.'}
      onConfirm={keep}
      onClose={onClose}
    >
      <input
        className="field"
        aria-label="Branch name"
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
    </FormDialog>
  );
}

interface RewordProps {
  original: string;
  onConfirm(message: string): void;
  onClose(): void;
}

export function Reword({ original, onConfirm, onClose }: RewordProps): ReactElement {
  const [message, setMessage] = useState(original.trimEnd());
  return (
    <FormDialog
      title="The commit’s new message"
      description="Git’s list asks for this commit to be reworded."
      width={640}
      confirm="Continue"
      whyNot={!message.trim() && 'Type a message first.'}
      onConfirm={() => onConfirm(message)}
      onClose={onClose}
    >
      <MessageField
        aria-label="Commit message"
        rows={5}
        value={message}
        onChange={({ target }) => setMessage(target.value)}
      />
    </FormDialog>
  );
}
