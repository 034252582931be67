import { type ReactElement, useState } from 'react';
import { showHelp } from '../state/help';
import { Combo } from '../ui/combo';
import { InfoDialog } from '../ui/info-dialog';
import { commands } from './commands';

export function Palette(): ReactElement {
  const [all] = useState(commands);
  const [text, setText] = useState('');
  const words = text.toLowerCase().split(/\s+/);
  const has = (haystack: string): boolean => words.every((word) => haystack.toLowerCase().includes(word));
  const matches = [
    ...new Set([
      ...all.filter(({ label }) => has(label)),
      ...all.filter(({ group, label, hint }) => has(`${group} ${label} ${hint ?? ''}`)),
    ]),
  ].sort((a, b) => Number(!!a.disabled) - Number(!!b.disabled));
  const close = (): void => showHelp(null);
  const choices = matches.map(({ group, label, shortcut, disabled, run }) => ({
    key: `${group} ${label}`,
    label: (
      <>
        <span className="muted">{group}:</span> <span className={disabled ? 'muted' : undefined}>{label}</span>
      </>
    ),
    aside: disabled ? <small>{disabled}</small> : shortcut && <kbd>{shortcut}</kbd>,
    choose() {
      if (disabled) return;
      close();
      // Once this dialog has given the focus back, so that the command can take it.
      setTimeout(run, 20);
    },
  }));
  return (
    <InfoDialog title="Find a command" description="Everything that can be done from here." onClose={close}>
      <Combo label="Type what you want to do" text={text} choices={choices} onType={setText} />
    </InfoDialog>
  );
}
