import { Ellipsis, FolderTree, Maximize2, Minimize2 } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { StepId } from '../../../app/model/plan/schema';
import { useView } from '../../state/view';
import { Button, IconButton } from '../../ui/button';
import { Menu } from '../../ui/menu';
import { editShownFile, useReading } from './read/reading';
import { split, stepMenu } from './step-menu';

export function toggleReading(): void {
  useView.setState(({ isReading }) => ({ isReading: !isReading }));
}

export function toggleAllFiles(): void {
  useReading.setState(({ showsAll }) => ({ showsAll: !showsAll }));
}

/** The head of the selected commit's pane. `children` are its main buttons. */
export function DetailsHeader({
  id,
  title,
  children,
}: {
  id: StepId;
  title: string | undefined;
  children: ReactNode;
}): ReactElement {
  const isReading = useView((view) => view.isReading);
  return (
    <div className="pane-header details-header">
      <h2 className="clip grow" title={title}>
        {title}
      </h2>
      {children}
      <Menu align="end" items={() => stepMenu(id)}>
        <IconButton icon={Ellipsis} label="More for this commit" />
      </Menu>
      <IconButton
        icon={isReading ? Minimize2 : Maximize2}
        label={isReading ? 'Back to the list' : 'Fill the window'}
        onClick={toggleReading}
      />
    </div>
  );
}

interface CommitButtonsProps {
  id: StepId;
  merges: boolean;
  whyNot: string | false;
}

export function CommitButtons({ id, merges, whyNot }: CommitButtonsProps): ReactElement {
  const showsAll = useReading((store) => store.showsAll);
  return (
    <>
      <Button whyNot={whyNot || (merges && 'A merge cannot be split')} onClick={() => split(id)}>
        Split
      </Button>
      <Button whyNot={whyNot} onClick={() => editShownFile(id)}>
        Edit files
      </Button>
      <IconButton icon={FolderTree} label="Browse all its files" aria-pressed={showsAll} onClick={toggleAllFiles} />
    </>
  );
}
