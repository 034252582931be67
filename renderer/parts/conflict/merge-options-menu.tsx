import { GitMerge } from 'lucide-react';
import type { ReactElement } from 'react';
import { picksSide } from '../../../app/model/conflict/merge-options';
import type { MergeOptions } from '../../../app/model/conflict/schema';
import { editPlan } from '../../state/edit-plan';
import { usePlanPart } from '../../state/plan';
import { Button } from '../../ui/button';
import { Menu, type MenuEntry } from '../../ui/menu';

const preferences = [
  ['ours', 'Prefer what is already in place', 'Where lines conflict, the moved commit’s change is left out'],
  ['theirs', 'Prefer the commit being applied', 'Where lines conflict, its change replaces the other'],
] as const;

const tolerances = [
  ['ignore-cr-at-eol', 'Ignore line endings', 'CRLF against LF is no conflict'],
  ['ignore-space-change', 'Ignore the amount of white space', 'Tabs against spaces is no conflict'],
  ['ignore-all-space', 'Ignore all white space', 'Nor is “a=b” against “a = b”'],
  ['renormalize', 'Convert line endings first', 'As .gitattributes says, before merging'],
] as const;

export function MergeOptionsMenu(): ReactElement {
  const { strategy, flags = [] } = usePlanPart('mergeOptions');
  const set = (mergeOptions: MergeOptions): void => editPlan((plan) => ({ ...plan, mergeOptions }));
  // The strategy `resolve` takes no options.
  const setFlags = (next: string[]): void =>
    set({ ...(strategy && strategy !== 'resolve' && { strategy }), ...(next.length > 0 && { flags: next }) });
  const others = flags.filter((flag) => !picksSide(flag));
  const inUse = flags.length + (strategy ? 1 : 0);

  const items: MenuEntry[] = [
    { label: 'Ask me about every conflict', checked: !flags.some(picksSide), run: () => setFlags(others) },
    ...preferences.map(([flag, label, hint]) => ({
      label,
      hint,
      checked: flags.findLast(picksSide) === flag,
      run: () => setFlags([...others, flag]),
    })),
    'separator',
    ...tolerances.map(([flag, label, hint]) => ({
      label,
      hint,
      checked: flags.includes(flag),
      run: () => setFlags(flags.includes(flag) ? flags.filter((other) => other !== flag) : [...flags, flag]),
    })),
    inUse > 0 && 'separator',
    inUse > 0 && {
      label: 'Use no options',
      hint: `Now: ${[...(strategy ? [`-s ${strategy}`] : []), ...flags.map((flag) => `-X ${flag}`)].join(' ')}`,
      run: () => set({}),
    },
  ];
  return (
    <Menu items={items} align="end">
      <Button aria-label="Merge options" title="Merge options" className={inUse ? undefined : 'icon'}>
        <GitMerge />
        {inUse > 0 && `${inUse} on`}
      </Button>
    </Menu>
  );
}
