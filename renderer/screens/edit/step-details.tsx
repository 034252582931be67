import type { ReactElement } from 'react';
import { parseIdentity } from '../../../app/model/git/identity';
import { withOrigin } from '../../../app/model/plan/add';
import { setMessage } from '../../../app/model/plan/edit';
import { groupOf, isCopy, isMerge } from '../../../app/model/plan/graph';
import { setPatches } from '../../../app/model/plan/patches';
import type { Patch, Step } from '../../../app/model/plan/schema';
import { canTakeBack } from '../../../app/model/plan/take-back';
import { count, listOf } from '../../../app/model/text/show';
import { Byline } from '../../parts/commit/byline';
import { useCommit } from '../../state/commits';
import { editPlan } from '../../state/edit-plan';
import { usePlan } from '../../state/plan';
import { useStepResult } from '../../state/preview';
import { Button } from '../../ui/button';
import { Checkbox } from '../../ui/checkbox';
import { formatDay } from '../../ui/format';
import { MovableChanges } from './changes/movable-changes';
import { CommitButtons, DetailsHeader } from './details-header';
import { IdeNotice } from './files/ide';
import { MessageBox } from './message-box';
import { AllFiles } from './read/all-files';
import { useReading } from './read/reading';
import { StepNotice } from './step-notice';

function describe(patch: Patch): string {
  if (patch.kind === 'untrack') return `Untracks ${listOf(patch.paths, 2)}`;
  const names = listOf(
    patch.files.map(({ path }) => path),
    2,
  );
  if (patch.kind === 'fill')
    return patch.fromStart ? `Adds ${names} from the very first commit on` : `Has ${names} from here on`;
  const what =
    patch.kind === 'folder' ? `Holds ${count(patch.files.length, 'file')} from a folder` : `You changed ${names}`;
  return patch.later === 'stay' ? `${what}, here only` : what;
}

function Patches({ step }: { step: Step }): ReactElement {
  const shown = step.patches?.filter((patch) => canTakeBack(step, patch));
  return (
    <>
      {shown?.map((patch, n) => (
        <div key={n} className="cluster">
          <span className="clip grow" title={describe(patch)}>
            {describe(patch)}
          </span>
          <Button
            onClick={() =>
              editPlan((plan) => setPatches(plan, step.id, (patches) => patches.filter((other) => other !== patch)))
            }
          >
            Take back
          </Button>
        </div>
      ))}
    </>
  );
}

function StepByline({ step: { source, author } }: { step: Step }): ReactElement {
  const commit = useCommit(source);
  const time = author?.time ? parseIdentity(`<> ${author.time}`).time : undefined;
  if (!commit)
    return (
      <p className="muted">
        {author?.name ?? 'You'} · {time === undefined ? 'today' : formatDay(time)} · new
      </p>
    );
  return <Byline commit={{ ...commit, author: { ...commit.author, ...author, time: time ?? commit.author.time } }} />;
}

export function StepDetails({ step }: { step: Step }): ReactElement {
  const { id, source, message = '' } = step;
  const group = groupOf(usePlan(), id);
  const first = group[0] ?? step;
  const commit = useCommit(source);
  const result = useStepResult(id);
  const change = result?.state === 'empty' ? null : result?.change;
  const recordOrigin = (on: boolean): void => {
    if (!commit) return;
    const text = on
      ? withOrigin(message || commit.message, commit.oid)
      : message.replace(/^\(cherry picked from commit \w+\)\n?/m, '');
    editPlan((plan) => setMessage(plan, id, text, commit.message));
  };
  const showsAll = useReading((store) => store.showsAll);
  const browsed = (change && result?.commit) ?? source;
  const whole = (result?.hasOwnFiles ? result.commit : null) ?? source ?? step.reverts;

  return (
    <>
      <DetailsHeader id={id} title={result?.subject ?? commit?.subject}>
        <CommitButtons
          id={id}
          merges={isMerge(step)}
          whyNot={!!result && !change && 'This commit is left out, or has or waits on a conflict'}
        />
      </DetailsHeader>
      <div className="details-top">
        {result && <StepNotice result={result} />}
        <IdeNotice id={id} />
        {group.length > 1 && <p className="muted">{count(group.length, 'commit')} become one, with this message:</p>}
        <MessageBox key={first.id} first={first} group={group}>
          <StepByline step={step} />
        </MessageBox>
        {isCopy(step) && group.length === 1 && (
          <Checkbox checked={message.includes(`(cherry picked from commit ${source})`)} onChange={recordOrigin}>
            Say in the message where it came from
          </Checkbox>
        )}
        <Patches step={step} />
      </div>
      {showsAll && browsed ? (
        <AllFiles commit={browsed} source={source} />
      ) : change && !result?.hasOwnFiles ? (
        <MovableChanges owner={isMerge(step) ? undefined : id} commit={source} {...change} />
      ) : (
        whole && (
          <MovableChanges
            owner={undefined}
            commit={source}
            to={whole}
            conflicted={result?.conflicts.flatMap(({ answer, path }) => (answer ? [] : path))}
          />
        )
      )}
    </>
  );
}
