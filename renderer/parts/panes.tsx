import type { ReactElement } from 'react';
import { Group, type GroupProps } from 'react-resizable-panels';
import type { Panes } from '../../app/api/contract';
import { call } from '../state/engine/client';
import { attempt } from '../state/notices';

let remembered: Panes = {};

/** Call before the first group is shown. */
export async function loadPanes(): Promise<void> {
  remembered = await call('panes.read', {});
}

/** Panes that keep the widths that the user gave them, across restarts. Each needs an `id`. */
export function RememberedGroup({ name, ...rest }: GroupProps & { name: string }): ReactElement {
  return (
    <Group
      {...rest}
      defaultLayout={remembered[name]}
      onLayoutChanged={(layout, { isUserInteraction }) => {
        if (!isUserInteraction) return;
        remembered[name] = layout;
        attempt(call('panes.remember', { [name]: layout }));
      }}
    />
  );
}
