import type { ReactElement } from 'react';

interface NumberFieldProps {
  label: string;
  value: number;
  min: number;
  max: number;
  onChange(value: number): void;
}

/** A whole number in a form. The form cannot be sent while it is out of range. */
export function NumberField({ label, value, min, max, onChange }: NumberFieldProps): ReactElement {
  return (
    <label className="cluster">
      <span className="grow">{label}</span>
      <input
        className="field number"
        type="number"
        required
        min={min}
        max={max}
        defaultValue={value}
        onChange={({ target }) => target.validity.valid && onChange(target.valueAsNumber)}
      />
    </label>
  );
}
