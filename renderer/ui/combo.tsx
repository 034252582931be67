import { useCombobox } from 'downshift';
import type { ReactElement, ReactNode } from 'react';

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

const { InputBlur, MenuMouseLeave } = useCombobox.stateChangeTypes;

/** A search field over a list, worked from the field. */
export function Combo({ label, text, choices, pending, onType }: ComboProps): ReactElement {
  const { highlightedIndex, getInputProps, getMenuProps, getItemProps } = useCombobox({
    items: choices,
    isOpen: true,
    inputValue: text,
    selectedItem: null,
    defaultHighlightedIndex: 0,
    initialHighlightedIndex: 0,
    onSelectedItemChange: ({ selectedItem }) => selectedItem?.choose(),
    stateReducer: ({ highlightedIndex: before }, { type, changes }) => ({
      ...changes,
      // Enter always has something to choose, also once choices arrive that were still being searched for.
      highlightedIndex: Math.max(
        0,
        type === InputBlur || type === MenuMouseLeave ? before : (changes.highlightedIndex ?? 0),
      ),
      // Leaving the field is no choice.
      ...(type === InputBlur && { selectedItem: null }),
    }),
  });
  const input = getInputProps({
    'aria-label': label,
    onChange: ({ currentTarget }) => onType(currentTarget.value),
    onKeyDown: (event) => {
      // These move the caret, as in any field.
      if (event.key === 'Home' || event.key === 'End')
        Object.assign(event.nativeEvent, { preventDownshiftDefault: true });
    },
  });
  return (
    <>
      <input {...input} autoFocus className="field" placeholder={label} />
      {!choices.length && !pending && (
        <p className="muted" role="status">
          Nothing matches.
        </p>
      )}
      <div {...getMenuProps({ 'aria-label': 'Matches' })} className="choices" tabIndex={-1}>
        {choices.map((item, index) => (
          <div
            key={item.key}
            {...getItemProps({ item, index, 'aria-selected': index === highlightedIndex })}
            className="menu-item"
            data-highlighted={index === highlightedIndex ? '' : undefined}
          >
            <span className="clip grow">{item.label}</span>
            {item.aside}
          </div>
        ))}
      </div>
    </>
  );
}
