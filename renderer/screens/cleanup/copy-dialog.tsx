import { type ReactElement, useEffect, useId, useMemo, useRef, useState } from 'react';
import type { Diagnosis } from '../../../app/model/cleanup/types';
import { foldersAbove } from '../../../app/model/git/paths';
import type { Progress } from '../../../app/model/host/call';
import type { Plan } from '../../../app/model/plan/schema';
import { isCleanup } from '../../../app/model/rules/kinds';
import { count, listOf, shortRef, show } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { attempt, notify } from '../../state/notices';
import { pickFolder } from '../../state/pick';
import { Button } from '../../ui/button';
import { Callout, ProblemCallout } from '../../ui/callout';
import { FormDialog, Labelled, TextField } from '../../ui/form-dialog';
import { Segmented } from '../../ui/segmented';
import { Working } from '../../ui/working';

interface CopyDialogProps {
  diagnosis: Diagnosis;
  /** The plan with the ticked rules. */
  trial: Plan;
  onClose(): void;
}

/** Writes the cleaned history, or one folder of it, as a new repository. */
export function CopyDialog({ diagnosis, trial, onClose }: CopyDialogProps): ReactElement {
  const [what, setWhat] = useState<'all' | 'folder'>('all');
  const [typed, setTyped] = useState('');
  const [target, setTarget] = useState('');
  const [progress, setProgress] = useState<Progress | null>(null);
  const writing = useRef<AbortController>(null);
  useEffect(() => () => writing.current?.abort(), []);
  const foldersId = useId();
  const folders = useMemo(
    () => [...new Set(diagnosis.paths.flatMap(({ path }) => foldersAbove(path)))].map((each) => each.slice(0, -1)),
    [diagnosis],
  );
  const folder = typed
    .trim()
    .replaceAll('\\', '/')
    .replace(/^\/|\/$/g, '');
  const isKnown = what === 'folder' && folders.includes(folder);
  const rules = trial.rules.filter(isCleanup);
  const extraction = useQuery('cleanup.planExtraction', isKnown ? { folder, rules } : null);
  const plan = what === 'all' ? trial : extraction.data?.plan;
  const tried = useQuery('cleanup.tryCopy', plan ? { plan } : null);
  const problem = extraction.problem ?? tried.problem;

  async function write(chosen: Plan): Promise<void> {
    const { signal } = (writing.current = new AbortController());
    setProgress({ doing: 'Writing the new repository' });
    const asked = call('cleanup.writeCopy', { plan: chosen, folder: target.trim() }, { signal, progress: setProgress });
    const { folder: written, commits, warnings } = await asked.finally(() => setProgress(null));
    const text = [
      `${count(commits, 'commit')} in ${written}. This repository is as it was.`,
      ...warnings.map(({ message }) => message),
    ];
    notify({ tone: warnings.length ? 'amber' : 'green', title: 'New repository written', text: text.join('\n') });
  }

  return (
    <FormDialog
      title="Write a new repository"
      description={`A copy to share${rules.length ? ', with the ticked rules' : ''}. This repository stays as it is.`}
      confirm="Write it"
      whyNot={target.trim() ? !tried.data && 'The result has not been checked yet.' : 'Name a folder first.'}
      aside={progress && <Working doing={progress.doing} progress={progress} />}
      onConfirm={() => plan && write(plan)}
      onClose={onClose}
    >
      <Segmented
        label="What to write"
        value={what}
        onChange={setWhat}
        options={[
          ['all', 'The whole project'],
          ['folder', 'One folder'],
        ]}
      />
      {what === 'folder' && (
        <Labelled label="Folder to extract, which becomes the top">
          <input
            className="field mono"
            list={foldersId}
            spellCheck={false}
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
          />
          <datalist id={foldersId}>
            {folders
              .filter((each) => each.startsWith(folder))
              .slice(0, 200)
              .map((each) => (
                <option key={each} value={each} />
              ))}
          </datalist>
        </Labelled>
      )}
      <div className="cluster copy-target">
        <TextField label="New or empty folder to write to" mono value={target} onChange={setTarget} />
        <Button
          onClick={() =>
            attempt(pickFolder('Write the new repository to').then((picked) => setTarget(picked ?? target)))
          }
        >
          Choose…
        </Button>
      </div>
      {problem && <ProblemCallout problem={problem} />}
      {what === 'folder' && folder && !isKnown && <small className="muted">No commit has that folder.</small>}
      {(extraction.loading || tried.loading) && <Working doing="Trying it" progress={tried.progress} />}
      {tried.data && (
        <Callout
          tone="green"
          title={`${count(tried.data.commits, 'commit')}, with ${listOf(tried.data.refs.map(shortRef), 4)}`}
        >
          {what === 'folder' &&
            !!extraction.data?.earlier.length &&
            `Followed back to ${listOf(extraction.data.earlier.map(show))}.`}
        </Callout>
      )}
      {tried.data?.warnings.map(({ message }) => (
        <Callout key={message} tone="amber">
          {message}
        </Callout>
      ))}
    </FormDialog>
  );
}
