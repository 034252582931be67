import { Fragment, type ReactElement, type ReactNode } from 'react';
import { actions } from '../../screens/edit/action-names';
import { showHelp } from '../../state/help';
import { glossary } from '../../ui/glossary';
import { InfoDialog } from '../../ui/info-dialog';
import { withCommandKey } from '../../ui/keys';

function Sheet({
  title,
  description,
  rows,
}: {
  title: string;
  description: string;
  rows: [ReactNode, string][];
}): ReactElement {
  const close = (): void => showHelp(null);
  return (
    <InfoDialog title={title} description={description} width={640} onClose={close}>
      <dl className="sheet" tabIndex={0}>
        {rows.map(([term, meaning]) => (
          <Fragment key={meaning}>
            <dt>{term}</dt>
            <dd>{meaning}</dd>
          </Fragment>
        ))}
      </dl>
    </InfoDialog>
  );
}

export function KeySheet(): ReactElement {
  const keys: [string, string][] = [
    [withCommandKey('K'), 'Find any command'],
    [withCommandKey('F'), 'Search the history'],
    [withCommandKey('1 to 5'), 'Go to a screen'],
    ['F6, Shift F6', 'The next and the previous pane'],
    [withCommandKey('Enter'), 'Review and apply; confirm a form; mark a file resolved'],
    [`${withCommandKey('Z')}, ${withCommandKey('Y')}`, 'Undo and redo an edit to the plan'],
    ['↑, ↓', 'Select a commit; with Shift, several'],
    ['Space', 'Lift the selected commits, move them with the arrows, and put them down'],
    ['Alt ↑, Alt ↓', 'Move them at once'],
    ...Object.values(actions).map(({ key, label, hint }): [string, string] => [key, `${label}: ${hint.toLowerCase()}`]),
    ['Enter', 'Open the commit’s conflict'],
    ['Shift F10', 'The menu of what is selected'],
    ['F7, Shift F7', 'The next and the previous conflict in a file'],
    ['Escape', 'Cancel a drag, or leave the message box or the conflict’s result'],
    [withCommandKey('M'), 'In an editor, let Tab move on instead of indenting'],
  ];
  const rows = keys.map(([names, does]): [ReactNode, string] => [
    <span className="cluster">
      {names.split(', ').map((name) => (
        <kbd key={name}>{name}</kbd>
      ))}
    </span>,
    does,
  ]);
  return (
    <Sheet title="Keyboard shortcuts" description="Single letters act on the selected rows of the plan." rows={rows} />
  );
}

export function WordSheet(): ReactElement {
  return (
    <Sheet
      title="Git’s words"
      description="You can use Respin without them. Wherever one appears, it explains itself on hover."
      rows={Object.entries(glossary)}
    />
  );
}
