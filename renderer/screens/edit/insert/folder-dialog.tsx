import { type ReactElement, useState } from 'react';
import type { ResultOf } from '../../../../app/api/contract';
import { gitTime } from '../../../../app/model/git/identity';
import { addStep, idFor, type NewStep } from '../../../../app/model/plan/add';
import { addPatch } from '../../../../app/model/plan/patches';
import type { Later, Plan, StepId } from '../../../../app/model/plan/schema';
import { count, show } from '../../../../app/model/text/show';
import { MessageField } from '../../../parts/message/message-field';
import { closeEditDialog, type DialogProps } from '../../../state/edit-dialog';
import { editPlanInEngine } from '../../../state/edit-plan';
import { call } from '../../../state/engine/client';
import { useQuery } from '../../../state/engine/use-query';
import { usePreviewStore } from '../../../state/preview';
import { selectStep } from '../../../state/view';
import { ProblemCallout } from '../../../ui/callout';
import { Checkbox } from '../../../ui/checkbox';
import { FormDialog, Labelled } from '../../../ui/form-dialog';
import { formatDay } from '../../../ui/format';
import { Segmented } from '../../../ui/segmented';
import { Working } from '../../../ui/working';
import { LaterChoice } from '../files/later-choice';

type Place = 'first' | 'after' | 'newest';
const mostListed = 300;

/** Keeps the folder's files in the commits after it, where those lack a file that they get later anyway. */
async function fillGaps(plan: Plan, id: StepId, { files }: ResultOf<'files.folder'>): Promise<Plan> {
  const arrivals = await call('files.arrivals', { plan, from: id });
  const late = new Set(arrivals.flatMap(({ path, replaces }) => (replaces ? [] : path)));
  const gaps = files.filter(({ path }) => late.has(path));
  return gaps.length ? addPatch(plan, id, { kind: 'fill', files: gaps }) : plan;
}

export function FolderDialog({ folder, id, replace }: DialogProps<'folder'>): ReactElement {
  const { data: content, problem, loading } = useQuery('files.folder', { folder });
  const subject = usePreviewStore((store) => id && store.results.get(id)?.subject);
  const [place, setPlace] = useState<Place>('first');
  const [message, setMessage] = useState<string>();
  const [later, setLater] = useState<Later>('stay');
  const [fill, setFill] = useState(true);
  const text = message ?? content?.name ?? '';

  async function addToPlan(): Promise<void> {
    if (!content) return;
    const step: NewStep = { source: null, message: text, author: { time: gitTime(new Date(content.newest * 1000)) } };
    let target = id;
    await editPlanInEngine(async (given) => {
      let plan =
        !replace && place === 'first' && given.scope.base
          ? await call('plan.startAt', { plan: given, start: null })
          : given;
      if (!replace || !target) {
        target = idFor(plan, step);
        plan = addStep(plan, place === 'first' ? null : place === 'after' ? id : 'newest', step);
      }
      plan = addPatch(plan, target, { kind: 'folder', files: content.files, later });
      return fill && later === 'stay' ? fillGaps(plan, target, content) : plan;
    });
    if (target) selectStep(target);
  }

  const places: [Place, string][] = [
    ['first', 'Before the first commit'],
    ...(id ? [['after', 'After the selected one'] satisfies [Place, string]] : []),
    ['newest', 'As the newest'],
  ];
  return (
    <FormDialog
      title={replace ? 'Replace the files with a folder’s' : 'Insert a commit from a folder'}
      description={
        replace ? `“${subject ?? ''}” will hold the files of ${folder}.` : `It holds the files of ${folder}.`
      }
      width={600}
      confirm={replace ? 'Replace' : 'Insert'}
      whyNot={content ? !text.trim() && 'Type a message first.' : 'Choose a folder first.'}
      aside={loading && <Working doing="Reading the folder" />}
      onClose={closeEditDialog}
      onConfirm={addToPlan}
    >
      {problem && <ProblemCallout problem={problem} />}
      {content && (
        <>
          <div className="card stack tight">
            <details>
              <summary>
                <strong>{count(content.files.length, 'file')}</strong>, the newest from {formatDay(content.newest)}
              </summary>
              <ul className="mono">
                {content.files.slice(0, mostListed).map(({ path }) => (
                  <li key={path} className="clip">
                    {show(path)}
                  </li>
                ))}
              </ul>
            </details>
            {content.leftOut.length > 0 && (
              <details>
                <summary>{count(content.leftOut.length, 'file')} left out as generated</summary>
                <ul>
                  {content.leftOut.slice(0, mostListed).map(({ path, why }) => (
                    <li key={path} className="clip">
                      <code>{show(path)}</code> <span className="muted">{why}</span>
                    </li>
                  ))}
                </ul>
              </details>
            )}
          </div>
          {!replace && <Segmented label="Where it goes" value={place} onChange={setPlace} options={places} />}
          {!replace && (
            <Labelled label="Message">
              <MessageField autoFocus rows={2} value={text} onChange={({ target }) => setMessage(target.value)} />
            </Labelled>
          )}
          <LaterChoice value={later} onChange={setLater} />
          <Checkbox checked={fill && later === 'stay'} disabled={later !== 'stay'} onChange={setFill}>
            Fill the gap: keep its files in the next commits, until they were first committed
          </Checkbox>
        </>
      )}
    </FormDialog>
  );
}
