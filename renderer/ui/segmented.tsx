import { ToggleGroup } from 'radix-ui';
import type { ReactElement } from 'react';

interface SegmentedProps<T extends string> {
  label: string;
  value: T;
  options: readonly (readonly [value: T, text: string])[];
  onChange(value: NoInfer<T>): void;
}

/** A choice between a few views. */
export function Segmented<T extends string>({ label, value, options, onChange }: SegmentedProps<T>): ReactElement {
  return (
    <ToggleGroup.Root type="single" className="segmented" aria-label={label} value={value}>
      {options.map(([option, text]) => (
        <ToggleGroup.Item key={option} value={option} onClick={() => onChange(option)}>
          {text}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}
