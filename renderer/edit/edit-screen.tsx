import type { ReactElement } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { useWatchUncommitted } from '../changes/uncommitted';
import { HistoryPane } from '../history/history-pane';
import { DetailsPane } from './details-pane';
import { DragArea } from './drag-area';
import { PlanPane } from './plan-pane';
import './edit.css';

export function EditScreen(): ReactElement {
  useWatchUncommitted();
  return (
    <DragArea>
      <Group className="grow">
        <Panel defaultSize="24%" minSize={170}>
          <HistoryPane />
        </Panel>
        <Separator className="pane-divider" aria-label="Width of the history" />
        <Panel defaultSize="43%" minSize={280}>
          <PlanPane />
        </Panel>
        <Separator className="pane-divider" aria-label="Width of the plan" />
        <Panel defaultSize="33%" minSize={200}>
          <DetailsPane />
        </Panel>
      </Group>
    </DragArea>
  );
}
