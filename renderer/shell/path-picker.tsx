import { ArrowUp, File, Folder, FolderGit2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { call } from '../state/engine/client';
import { useQuery } from '../state/engine/use-query';
import { attempt } from '../state/notices';
import type { PickRequest } from '../state/pick';
import { Button, IconButton } from '../ui/button';
import { ProblemCallout } from '../ui/callout';
import { Dialog } from '../ui/dialog';
import './path-picker.css';

const icons = { repository: FolderGit2, folder: Folder, file: File };

export function PathPicker({
  request: { kind, title, suggestedName = '', answer },
}: {
  request: PickRequest;
}): ReactElement {
  const [folder, setFolder] = useState<string>();
  const [typed, setTyped] = useState<string>();
  const { latest: listing, problem } = useQuery('folder.list', { path: folder });
  const path = typed ?? (kind === 'folder' ? listing?.path : listing && listing.prefix + suggestedName) ?? '';
  const entries = listing?.entries.filter((entry) => kind !== 'folder' || entry.kind !== 'file') ?? [];
  const replaces = kind === 'save' && entries.some((entry) => entry.path === path);
  const choose = (): void => attempt(call('folder.typedPath', { text: path }).then(answer));
  const enter = (inner: string): void => {
    setFolder(inner);
    setTyped(undefined);
  };

  return (
    <Dialog
      title={title}
      description="Type a path, or browse the computer that Respin runs on."
      onClose={() => answer(null)}
      footer={
        <>
          <Button large onClick={() => answer(null)}>
            Cancel
          </Button>
          <Button large variant="primary" whyNot={!path && 'Choose one first.'} onClick={choose}>
            {replaces ? 'Replace' : kind === 'save' ? 'Save' : 'Open'}
          </Button>
        </>
      }
    >
      <div className="cluster">
        <input
          className="field grow"
          aria-label="Path"
          spellCheck={false}
          value={path}
          onChange={(event) => setTyped(event.target.value)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter' || !path) return;
            // Otherwise the same key goes on to press whatever gets the focus next.
            event.preventDefault();
            choose();
          }}
        />
        <IconButton
          icon={ArrowUp}
          label="Up one folder"
          disabled={!listing?.parent}
          onClick={() => listing?.parent && enter(listing.parent)}
        />
      </div>
      {problem && (
        <ProblemCallout
          problem={problem}
          actions={<Button onClick={() => setFolder(undefined)}>Go to my home folder</Button>}
        />
      )}
      <ul className="path-picker" aria-label="In this folder">
        {entries.map((entry) => {
          const Icon = icons[entry.kind];
          return (
            <li key={entry.name}>
              <button
                type="button"
                className="cluster"
                onClick={() => (entry.kind === 'file' ? setTyped(entry.path) : enter(entry.path))}
              >
                <Icon />
                <span className="clip">{entry.name}</span>
                {entry.kind === 'repository' && <span className="muted">Git repository</span>}
              </button>
            </li>
          );
        })}
      </ul>
    </Dialog>
  );
}
