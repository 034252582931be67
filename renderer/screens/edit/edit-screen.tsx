import type { ReactElement } from 'react';
import { Panel, Separator } from 'react-resizable-panels';
import { RememberedGroup } from '../../parts/panes';
import { useView } from '../../state/view';
import { classes } from '../../ui/classes';
import { useWatchUncommitted } from './changes/uncommitted';
import { DetailsPane } from './details-pane';
import { DragArea } from './drag-area';
import './edit.css';
import { PlanPane } from './plan-pane';

export function EditScreen(): ReactElement {
  useWatchUncommitted();
  const isReading = useView((view) => view.isReading && view.selection !== null);
  return (
    <DragArea>
      <RememberedGroup name="list" className={classes('grow', isReading && 'edit-reading')}>
        <Panel id="plan-pane" defaultSize="60%" minSize={420}>
          <PlanPane />
        </Panel>
        <Separator className="pane-divider" aria-label="Width of the list" />
        <Panel id="details-pane" defaultSize="40%" minSize={240}>
          <DetailsPane />
        </Panel>
      </RememberedGroup>
    </DragArea>
  );
}
