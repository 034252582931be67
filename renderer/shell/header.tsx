import { ChevronDown, CircleHelp, GitBranch, Redo2, Undo2 } from 'lucide-react';
import { Tabs } from 'radix-ui';
import type { ReactElement } from 'react';
import { isBranch } from '../../app/model/git/refs';
import { shortRef } from '../../app/model/text/show';
import { redoEdit, undoEdit } from '../state/edit-plan';
import { attempt } from '../state/notices';
import { usePlanPart, usePlanStore } from '../state/plan';
import { useRepository } from '../state/repository';
import { useShare } from '../state/share';
import { editBranch } from '../state/workspace';
import { Button, IconButton } from '../ui/button';
import { classes } from '../ui/classes';
import { Menu } from '../ui/menu';
import { Working } from '../ui/working';
import { helpMenu } from './commands';
import { repositoryMenu } from './repository-menu';
import { screens } from './screens';
import { ShareButtons } from './share-buttons';

const branchLabel = (name: string): string => (name === 'HEAD' ? 'no branch (HEAD)' : shortRef(name));

export function Header(): ReactElement {
  const { name, path, refs, current } = useRepository();
  const { branch } = usePlanPart('scope');
  const canUndo = usePlanStore((store) => store.past.length > 0);
  const canRedo = usePlanStore((store) => store.future.length > 0);
  const isDraft = usePlanStore((store) => store.isDraft);
  const fetching = useShare((store) => store.fetching);
  const branches = [...new Set([current, ...refs.map((ref) => ref.name).filter((ref) => isBranch(ref))])];

  return (
    <header className="header cluster">
      <h1>
        <Menu items={repositoryMenu}>
          <Button variant="quiet" className="repository-name" title={path}>
            <span className="clip">{name}</span>
            <ChevronDown />
          </Button>
        </Menu>
      </h1>
      <Menu
        items={branches.map((ref) => ({
          label: branchLabel(ref),
          hint: ref === current ? 'checked out' : undefined,
          checked: ref === branch,
          run: () => attempt(editBranch(ref)),
        }))}
      >
        <Button
          className="branch-name"
          aria-label={`Branch to edit: ${branchLabel(branch)}`}
          title="Edit any branch, without checking it out"
        >
          <GitBranch />
          <span className="clip">{branchLabel(branch)}</span>
          <ChevronDown />
        </Button>
      </Menu>
      <Tabs.List className="tabs" aria-label="Screens">
        {screens.map((screen) => (
          // A tab takes the focus by script, and so would show the keyboard's ring after a click.
          <Tabs.Trigger
            key={screen.name}
            value={screen.name}
            onClick={(event) => event.detail && event.currentTarget.blur()}
          >
            {screen.title}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      <span className={classes('muted grow', fetching ? 'fetching' : 'reassurance')}>
        {fetching ? (
          <Working doing="Fetching" progress={fetching.progress} onCancel={fetching.cancel} />
        ) : isDraft ? (
          <>
            <span>Preview only.</span>
            <span> Your repository has not changed.</span>
          </>
        ) : (
          <span>Nothing changes until you apply.</span>
        )}
      </span>
      <ShareButtons />
      <IconButton
        icon={Undo2}
        label="Undo plan edit"
        whyNot={!canUndo && 'Undo: the plan has no edit to undo'}
        onClick={undoEdit}
      />
      <IconButton
        icon={Redo2}
        label="Redo plan edit"
        whyNot={!canRedo && 'Redo: nothing has been undone'}
        onClick={redoEdit}
      />
      <Menu align="end" items={helpMenu}>
        <IconButton variant="quiet" icon={CircleHelp} label="Help" />
      </Menu>
    </header>
  );
}
