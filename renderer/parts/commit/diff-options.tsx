import { ChevronDown } from 'lucide-react';
import type { ReactElement } from 'react';
import { create } from 'zustand';
import type { DiffOptions, Ignored } from '../../../app/model/text/compare';
import { call } from '../../state/engine/client';
import { attempt } from '../../state/notices';
import { Button } from '../../ui/button';
import { Menu, type MenuEntry } from '../../ui/menu';

/** How every diff of the window is shown. */
export const useDiffOptions = create<DiffOptions>(() => ({
  layout: 'auto',
  wraps: false,
  whiteSpace: false,
  lineEndings: true,
}));

function choose(change: Partial<DiffOptions>): void {
  useDiffOptions.setState(change);
  attempt(call('settings.update', { diff: useDiffOptions.getState() }));
}

export function diffMenu(): MenuEntry[] {
  const options = useDiffOptions.getState();
  const layout = (value: DiffOptions['layout'], label: string): MenuEntry => ({
    label,
    checked: options.layout === value,
    run: () => choose({ layout: value }),
  });
  const toggle = (option: 'wraps' | keyof Ignored, label: string): MenuEntry => ({
    label,
    checked: options[option],
    run: () => choose({ [option]: !options[option] }),
  });
  return [
    layout('auto', 'Side by side where there is room'),
    layout('side', 'Side by side'),
    layout('inline', 'Inline'),
    'separator',
    toggle('wraps', 'Wrap long lines'),
    toggle('whiteSpace', 'Ignore white space'),
    toggle('lineEndings', 'Ignore line endings'),
  ];
}

export function DiffOptionsButton(): ReactElement {
  const ignores = useDiffOptions(({ whiteSpace }) => whiteSpace);
  return (
    <Menu items={diffMenu}>
      <Button variant="quiet">
        Diff options{ignores && ': white space ignored'} <ChevronDown />
      </Button>
    </Menu>
  );
}
