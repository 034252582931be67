import { FlaskConical, FolderGit2, FolderOpen, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { ResultOf } from '../../../app/api/contract';
import { problemOf, type Problem } from '../../../app/model/refusals/refusal';
import icon from '../../../resources/icon.svg';
import { call } from '../../state/engine/client';
import { pickFolder } from '../../state/pick';
import { attempt } from '../../state/notices';
import { openRepository } from '../../state/workspace';
import { Button, IconButton } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { Working } from '../../ui/working';
import './welcome.css';

interface WelcomeProps {
  recent: ResultOf<'app.start'>['recent'];
  /** Why the repository that the window was started on did not open. */
  failure: Problem | null;
}

export function Welcome(props: WelcomeProps): ReactElement {
  const [recent, setRecent] = useState(props.recent);
  const [problem, setProblem] = useState(props.failure);
  const [busy, setBusy] = useState(false);

  async function open(choice: Promise<string | null> | string): Promise<void> {
    try {
      setProblem(null);
      setBusy(true);
      const path = await choice;
      if (path) await openRepository(path);
    } catch (error) {
      setProblem(problemOf(error));
    } finally {
      setBusy(false);
    }
  }
  function forget(path: string): void {
    setRecent(recent.filter((entry) => entry.path !== path));
    attempt(call('settings.forget', { path }));
  }

  return (
    <main className="welcome scroll">
      <div className="stack">
        <img src={icon} alt="" width={56} height={56} />
        <h1>Respin</h1>
        <p className="muted">
          Drag commits into a better order and see the result at once. Nothing changes until you apply, and you can undo
          that too.
        </p>
        <div className="cluster welcome-actions">
          <Button
            large
            variant="primary"
            disabled={busy}
            onClick={() => void open(pickFolder('Open a project folder'))}
          >
            <FolderOpen /> Open a folder…
          </Button>
          <Button large disabled={busy} onClick={() => void open(call('repository.sample', {}))}>
            <FlaskConical /> Try the sample project
          </Button>
          {busy && <Working doing="Opening" />}
        </div>
        {problem && <ProblemCallout problem={problem} />}
        {recent.length > 0 && (
          <>
            <h2 className="muted">Recent</h2>
            <ul className="recent" aria-label="Recent repositories">
              {recent.map(({ path, name, exists }) => (
                <li key={path} className="cluster">
                  <button
                    type="button"
                    className="cluster grow"
                    disabled={busy}
                    title={path}
                    onClick={() => void open(path)}
                  >
                    <FolderGit2 />
                    <strong className="clip lead">{name}</strong>
                    <span className="muted clip grow">{exists ? path : `not found: ${path}`}</span>
                  </button>
                  <IconButton
                    variant="quiet"
                    icon={X}
                    label={`Remove ${name} from this list`}
                    onClick={() => forget(path)}
                  />
                </li>
              ))}
            </ul>
          </>
        )}
      </div>
    </main>
  );
}
