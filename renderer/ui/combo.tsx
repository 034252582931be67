import { useId, useState, type ReactElement, type ReactNode } from 'react';
import { rowAfterKey } from './keys';

export interface Choice {
  key: string;
  label: ReactNode;
  /** At the far end of the row. */
  aside?: ReactNode;
  choose(): void;
}

interface ComboProps {
  label: string;
  text: string;
  choices: Choice[];
  /** True while the choices are not yet those for `text`. */
  pending?: boolean;
  onType(text: string): void;
}

/** A search field over a list, worked from the field. */
export function Combo({ label, text, choices, pending, onType }: ComboProps): ReactElement {
  const [active, setActive] = useState(0);
  const id = useId();
  return (
    <>
      <input
        autoFocus
        className="field"
        role="combobox"
        aria-label={label}
        aria-expanded
        aria-controls={id}
        aria-activedescendant={choices[active] && `${id}-${active}`}
        placeholder={label}
        value={text}
        onChange={(event) => {
          onType(event.target.value);
          setActive(0);
        }}
        onKeyDown={(event) => {
          const next = event.key.startsWith('Arrow') ? rowAfterKey(event.key, active, choices.length) : null;
          if (event.key === 'Enter' || next !== null) event.preventDefault();
          if (event.key === 'Enter') choices[active]?.choose();
          if (next === null) return;
          setActive(next);
          document.getElementById(`${id}-${next}`)?.scrollIntoView({ block: 'nearest' });
        }}
      />
      {!choices.length && !pending && (
        <p className="muted" role="status">
          Nothing matches.
        </p>
      )}
      <div id={id} className="choices" role="listbox" aria-label="Matches" tabIndex={-1}>
        {choices.map(({ key, label: name, aside, choose }, n) => (
          <div
            key={key}
            id={`${id}-${n}`}
            role="option"
            aria-selected={n === active}
            className="menu-item"
            data-highlighted={n === active ? '' : undefined}
            onPointerMove={() => setActive(n)}
            onClick={choose}
          >
            <span className="clip grow">{name}</span>
            {aside}
          </div>
        ))}
      </div>
    </>
  );
}
