import type { ReactElement } from 'react';
import { Panel, Separator } from 'react-resizable-panels';
import { useWatchUncommitted } from './changes/uncommitted';
import { HistoryPane } from './history/history-pane';
import { RememberedGroup } from '../../parts/panes';
import { DetailsPane } from './details-pane';
import { DragArea } from './drag-area';
import { PlanPane } from './plan-pane';
import './edit.css';

export function EditScreen(): ReactElement {
  useWatchUncommitted();
  return (
    <DragArea>
      <RememberedGroup name="edit" className="grow">
        <Panel id="history-pane" defaultSize="24%" minSize={170}>
          <HistoryPane />
        </Panel>
        <Separator className="pane-divider" aria-label="Width of the history" />
        <Panel id="plan-pane" defaultSize="43%" minSize={280}>
          <PlanPane />
        </Panel>
        <Separator className="pane-divider" aria-label="Width of the plan" />
        <Panel id="details-pane" defaultSize="33%" minSize={200}>
          <DetailsPane />
        </Panel>
      </RememberedGroup>
    </DragArea>
  );
}
