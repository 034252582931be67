import { X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import { isTag } from '../../../app/model/git/refs';
import type { CallContext } from '../../../app/model/host/call';
import { rulesOf } from '../../../app/model/rules/kinds';
import type { Older, RuleOf } from '../../../app/model/rules/schema';
import { count, shortRef, show } from '../../../app/model/text/show';
import { editPlan } from '../../state/edit-plan';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { pickFiles, pickFolder } from '../../state/pick';
import { usePlan } from '../../state/plan';
import { Badge } from '../../ui/badge';
import { Button, IconButton } from '../../ui/button';
import { Callout, ProblemCallout } from '../../ui/callout';
import { formatDay } from '../../ui/format';
import { ListBox } from '../../ui/list-box';
import { Option } from '../../ui/option';
import { Working } from '../../ui/working';
import { Guide, Stage } from './guide';
import { PlanGraphs, PlanVerdict } from './plan-parts';
import { useJob } from './use-job';

type Splice = RuleOf<'splice'>;

const folderName = (folder: string): string => (folder ? `${show(folder)}/` : 'the top folder');
const tipOf = (older: Older, branch: string): Oid | undefined => older.refs.find(({ name }) => name === branch)?.commit;

function setSplice(rule: Splice | null): void {
  editPlan((plan) => ({
    ...plan,
    rules: [...plan.rules.filter(({ kind }) => kind !== 'splice'), ...(rule ? [rule] : [])],
  }));
}

async function joinBranch(older: Older, branch: string, newer: Oid, context: CallContext): Promise<void> {
  const tip = tipOf(older, branch);
  if (!tip) return;
  const { best, move } = await call('splice.suggest', { pack: older.pack, older: tip, newer }, context);
  setSplice({ kind: 'splice', older, branch, at: best, move, dropRepeat: false });
}

export function SplicePage(): ReactElement {
  const { rules, scope } = usePlan();
  const { tip } = scope;
  const [rule] = rulesOf(rules, 'splice');
  const [source, setSource] = useState('');
  const job = useJob();
  const olderTip = rule && tipOf(rule.older, rule.branch);
  const suggested = useQuery(
    'splice.suggest',
    rule && olderTip && tip ? { pack: rule.older.pack, older: olderTip, newer: tip } : null,
  );
  const suggestion = suggested.data;
  const chosen = suggestion?.choices.find(({ oid }) => oid === rule?.at);
  const move = suggestion?.move;

  function read(path: string | null | undefined): void {
    if (!path || !tip) return;
    setSource(path);
    job.start('Reading the older repository', async (context) => {
      const { older } = await call('splice.read', { source: path }, context);
      await joinBranch(older, older.current, tip, context);
      setSource('');
    });
  }

  return (
    <>
      <Guide
        title="Splice two repositories"
        purpose="The product was continued in a new repository. Put the older history in front of this one, so that each file’s past reaches all the way back."
      >
        {!tip && (
          <Callout tone="grey">There are no commits here to continue with. Clone the older repository instead.</Callout>
        )}
        <Stage title="The older repository">
          {rule ? (
            <div className="cluster">
              <strong className="clip">{rule.older.name}</strong>
              <select
                className="field grow"
                aria-label="Its branch"
                value={rule.branch}
                onChange={({ target: { value } }) =>
                  tip && job.start('Comparing files', (context) => joinBranch(rule.older, value, tip, context))
                }
              >
                {rule.older.refs.map(
                  ({ name }) =>
                    (!isTag(name) || name === rule.branch) && (
                      <option key={name} value={name}>
                        {shortRef(name)}
                      </option>
                    ),
                )}
              </select>
              <IconButton icon={X} label="Take the splice out of the plan" onClick={() => setSplice(null)} />
            </div>
          ) : (
            <>
              <form
                className="cluster"
                onSubmit={(event) => {
                  event.preventDefault();
                  read(source.trim());
                }}
              >
                <input
                  className="field grow"
                  aria-label="Folder, bundle or URL"
                  placeholder="Folder, bundle or URL"
                  spellCheck={false}
                  disabled={!tip}
                  value={source}
                  onChange={(event) => setSource(event.target.value)}
                />
                <Button type="submit" variant="primary" whyNot={!source.trim() && 'Type a folder or an address first.'}>
                  Read
                </Button>
              </form>
              <div className="cluster">
                <Button
                  whyNot={!tip && 'This branch has no commits yet.'}
                  onClick={() => void pickFolder('Choose the older repository').then(read)}
                >
                  Choose a folder…
                </Button>
                <Button
                  whyNot={!tip && 'This branch has no commits yet.'}
                  onClick={() => void pickFiles('Choose a bundle').then(([file]) => read(file))}
                >
                  Choose a bundle…
                </Button>
              </div>
              <small className="muted">It is only read, never changed.</small>
            </>
          )}
          {job.status}
        </Stage>
        {suggested.loading && <Working doing="Comparing files" progress={suggested.progress} />}
        {suggested.problem && <ProblemCallout problem={suggested.problem} />}
        {rule && suggestion && (
          <Stage title="Where this one took over">
            <small className="muted">Each older commit, and how many files differ from your first.</small>
            <ListBox
              label="Older commits"
              className="framed join-choices"
              items={suggestion.choices}
              chosen={chosen}
              keyOf={({ oid }) => oid}
              onChoose={({ oid }) => setSplice({ ...rule, at: oid })}
            >
              {({ oid, subject, time, differing }) => (
                <>
                  <span className="clip grow" title={`${subject}\n${formatDay(time)}`}>
                    {subject}
                  </span>
                  {oid === suggestion.best && <Badge tone="green">best match</Badge>}
                  <small className="muted">{differing ? count(differing, 'file') : 'identical'}</small>
                </>
              )}
            </ListBox>
            {move && (
              <Option
                type="checkbox"
                group="move"
                checked={!!rule.move}
                onChange={() => setSplice({ ...rule, move: rule.move ? null : move })}
                title="Record that the project moved"
              >
                One commit at the join moves it from {folderName(move.from)} to {folderName(move.to)}, so each file
                keeps its past.
              </Option>
            )}
            {(rule.dropRepeat || (chosen?.differing === 0 && (!move || rule.move))) && (
              <Option
                type="checkbox"
                group="repeat"
                checked={rule.dropRepeat}
                onChange={() => setSplice({ ...rule, dropRepeat: !rule.dropRepeat })}
                title="Leave out my first commit"
              >
                It only repeats the files of the older one.
              </Option>
            )}
          </Stage>
        )}
        {rule && (
          <PlanVerdict
            success={
              <Callout tone="green" title="One continuous history">
                The join changes no file in your commits. Branches and tags follow, and the older tags come along.
              </Callout>
            }
          />
        )}
      </Guide>
      <PlanGraphs
        active={!!rule}
        waiting="Choose the older repository to see the two histories as one."
        beside={
          rule && olderTip && suggestion ? [[`refs/remotes/${rule.older.name}/${shortRef(rule.branch)}`, olderTip]] : []
        }
        focus={[suggestion && rule?.at, rule?.at]}
      />
    </>
  );
}
