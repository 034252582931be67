import type { ReactElement } from 'react';
import { useEditDialog } from '../../state/edit-dialog';
import { AbsorbDialog } from './changes/absorb-dialog';
import { SplitDialog } from './changes/split-dialog';
import { FilesDialog } from './files/files-dialog';
import { BackFillDialog } from './insert/back-fill-dialog';
import { CherryPickDialog, SendDialog } from './insert/copy-dialogs';
import { FolderDialog } from './insert/folder-dialog';
import { AuthorsDialog } from './messages/authors-dialog';
import { ReplaceDialog } from './messages/replace-dialog';
import { CompareDialog } from './refs/compare-dialog';
import { NewBranchDialog } from './refs/new-branch-dialog';
import { RefDialog } from './refs/ref-dialog';
import { TodoDialog } from './todo-dialog';

export function EditDialog(): ReactElement | null {
  const request = useEditDialog((store) => store.request);
  switch (request?.kind) {
    case 'files':
      return <FilesDialog {...request} />;
    case 'split':
      return <SplitDialog {...request} />;
    case 'folder':
      return <FolderDialog {...request} />;
    case 'back-fill':
      return <BackFillDialog {...request} />;
    case 'cherry-pick':
      return <CherryPickDialog {...request} />;
    case 'send':
      return <SendDialog {...request} />;
    case 'absorb':
      return <AbsorbDialog {...request} />;
    case 'authors':
      return <AuthorsDialog {...request} />;
    case 'ref':
      return <RefDialog {...request} />;
    case 'new-branch':
      return <NewBranchDialog {...request} />;
    case 'compare':
      return <CompareDialog {...request} />;
    case 'replace':
      return <ReplaceDialog />;
    case 'todo':
      return <TodoDialog />;
    case undefined:
      return null;
  }
}
