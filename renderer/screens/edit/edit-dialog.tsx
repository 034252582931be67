import type { ReactElement } from 'react';
import { AbsorbDialog } from './changes/absorb-dialog';
import { SplitDialog } from './changes/split-dialog';
import { TodoDialog } from './todo-dialog';
import { FilesDialog } from './files/files-dialog';
import { BackFillDialog } from './insert/back-fill-dialog';
import { CherryPickDialog, SendDialog } from './insert/copy-dialogs';
import { FolderDialog } from './insert/folder-dialog';
import { AuthorsDialog } from './messages/authors-dialog';
import { ReplaceDialog } from './messages/replace-dialog';
import { useTask } from '../../state/edit-dialog';

export function TaskDialog(): ReactElement | null {
  const task = useTask((store) => store.task);
  switch (task?.kind) {
    case 'files':
      return <FilesDialog {...task} />;
    case 'split':
      return <SplitDialog {...task} />;
    case 'folder':
      return <FolderDialog {...task} />;
    case 'back-fill':
      return <BackFillDialog {...task} />;
    case 'cherry-pick':
      return <CherryPickDialog {...task} />;
    case 'send':
      return <SendDialog {...task} />;
    case 'absorb':
      return <AbsorbDialog {...task} />;
    case 'authors':
      return <AuthorsDialog {...task} />;
    case 'replace':
      return <ReplaceDialog />;
    case 'todo':
      return <TodoDialog />;
    case undefined:
      return null;
  }
}
