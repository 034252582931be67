import { Check, Download, FolderOutput } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { autocrlfRule } from '../../../app/model/cleanup/recommended';
import type { Diagnosis, Summary } from '../../../app/model/cleanup/types';
import { isRemote } from '../../../app/model/git/refs';
import { setScope } from '../../../app/model/plan/edit';
import type { Problem } from '../../../app/model/refusals/refusal';
import { remoteOnlyBranches, withRemoteBranches } from '../../../app/model/share/remote-branches';
import { showBytes } from '../../../app/model/text/bytes';
import { count, fileName, grouped, listOf, shortId } from '../../../app/model/text/show';
import { editPlan } from '../../state/edit-plan';
import { call } from '../../state/engine/client';
import { attempt, notify } from '../../state/notices';
import { pickFolder, pickSaveFile } from '../../state/pick';
import { useRepository } from '../../state/repository';
import { showCommit } from '../../state/view';
import { RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Callout, ProblemCallout } from '../../ui/callout';
import { Checkbox } from '../../ui/checkbox';
import { withTick } from '../../ui/ticked';
import { Working } from '../../ui/working';
import { AllowCommands, LooseEnds } from './loose-ends';
import { isTicked, keepImages, keepsImages, removedBy, setRule } from './rule-edits';
import type { Effects } from './use-effects';
import type { Rules } from './use-rules';

interface OutcomeProps {
  diagnosis: Diagnosis;
  rules: Rules;
  effects: Effects;
  reading: boolean;
  problem: Problem | null;
  onCopy(): void;
  /** What else deserves a look. */
  children: ReactNode;
}

const mostDroppedShown = 200;

/** The panel that says what the rules do. */
export function Outcome({ diagnosis, rules, effects, reading, problem, onCopy, children }: OutcomeProps): ReactElement {
  const { summary, verdict, before, after } = effects;
  const hasRules = rules.rules.length > 0;
  const problems = [problem, effects.problem, ...((hasRules && verdict ? verdict : summary)?.blockers ?? [])].filter(
    (each) => each !== null,
  );
  const harms = hasRules ? (verdict?.warnings.filter(({ harm, code }) => harm && code !== 'text-in-binary') ?? []) : [];
  const advice = [
    ...(summary?.warnings.filter(({ harm, code }) => !harm && code !== 'tagged-image') ?? []).map(
      ({ message }) => message,
    ),
    ...diagnosis.findings.flatMap((finding) =>
      finding.advice && isTicked(rules.rules, finding) ? [finding.advice] : [],
    ),
  ];

  const rough = !summary && hasRules;

  return (
    <aside className="pane outcome" aria-label="What this does" aria-busy={!summary}>
      <div className="pane-header">
        <h2>What this does</h2>
      </div>
      {hasRules && (
        <div className="outcome-accept">
          {rules.inPlan ? (
            <span className="cluster muted">
              <Check /> In the plan. Next: Review and apply.
            </span>
          ) : (
            <Button
              large
              variant="primary"
              whyNot={reading && 'The history is still being read.'}
              onClick={rules.accept}
            >
              Use these rules
            </Button>
          )}
        </div>
      )}
      <div className="scroll stack outcome-body">
        <Meter label="Commits" before={before.commits} after={after.commits} show={grouped} rough={rough} />
        <Meter label="Tracked files" before={before.files} after={after.files} show={grouped} rough={rough} />
        <Meter
          label="History size"
          hint="Every version of every file, before Git compresses them"
          before={before.bytes}
          after={after.bytes}
          show={showBytes}
          rough={rough}
        />
        {problems.map((each) => (
          <ProblemCallout
            key={each.message}
            problem={each}
            actions={each.code === 'command-needs-consent' && <AllowCommands rules={rules.rules} />}
          />
        ))}
        {!problems.length && <Verdict effects={effects} hasRules={hasRules} reading={reading} />}
        {harms.map(({ message }) => (
          <Callout key={message} tone="amber">
            {message}
          </Callout>
        ))}
        {children}
        <LooseEnds summary={summary} diagnosis={diagnosis} rules={rules} />
        <TaggedImages diagnosis={diagnosis} rules={rules} effects={effects} />
        {hasRules && <Options diagnosis={diagnosis} rules={rules} effects={effects} />}
        {summary && summary.dropped.length > 0 && <Dropped dropped={summary.dropped} />}
        {advice.map((text) => (
          <p key={text} className="muted outcome-advice">
            {text}
          </p>
        ))}
        <Button
          title="The cleaned project, or one folder of it. This repository stays as it is."
          whyNot={reading && 'The history is still being read.'}
          onClick={onCopy}
        >
          <FolderOutput /> Write a new repository…
        </Button>
        {summary?.changes && (
          <Button
            title="Firmware often carries its commit id. This file says what each id becomes."
            onClick={() => attempt(saveIdMap(effects))}
          >
            <Download /> Export old and new commit ids…
          </Button>
        )}
      </div>
    </aside>
  );
}

interface MeterProps {
  label: string;
  hint?: string;
  before: number;
  after: number;
  rough: boolean;
  show(value: number): string;
}

function Meter({ label, hint, before, after, rough, show }: MeterProps): ReactElement {
  return (
    <div className="meter" role="group" aria-label={label} title={hint}>
      <span>{label}</span>
      <strong className={rough ? 'muted' : undefined}>
        {show(before)}
        {before !== after && ` → ${rough ? 'about ' : ''}${show(after)}`}
      </strong>
      <span className="meter-track">
        <span style={{ width: `${before ? Math.min(100, (100 * after) / before) : 100}%` }} />
      </span>
    </div>
  );
}

function Verdict({
  effects,
  hasRules,
  reading,
}: {
  effects: Effects;
  hasRules: boolean;
  reading: boolean;
}): ReactElement {
  const { summary, verdict, projectWarnings, paused, pause, progress } = effects;
  if (paused)
    return (
      <Callout tone="grey" title="Not checked yet" actions={<Button onClick={() => pause(false)}>Check now</Button>} />
    );
  if (!summary || (hasRules && !verdict)) {
    return (
      <div className="card outcome-waiting">
        <Working
          doing={reading ? 'Reading line endings' : 'Trying the rules'}
          progress={progress}
          onCancel={reading ? undefined : () => pause(true)}
        />
      </div>
    );
  }
  if (!summary.changes) {
    return (
      <Callout tone="grey" title={hasRules ? 'These rules change nothing' : 'Nothing to clean up'}>
        {hasRules ? 'The history is like that already.' : 'Tick a row, add a rule, or look through All files.'}
      </Callout>
    );
  }
  const checked = `Checked in all ${count(summary.checked, 'commit')}`;
  if (!projectWarnings) {
    return (
      <Callout tone="grey" title={checked}>
        Each rule is carried out. Now checking project files…
      </Callout>
    );
  }
  if (projectWarnings.length) {
    return (
      <Callout tone="amber" title="The project may no longer build">
        <div className="stack tight">
          {projectWarnings.map(({ message }) => (
            <p key={message}>{message}</p>
          ))}
          <p className="muted">{checked}: nothing changes but what the rules ask for.</p>
        </div>
      </Callout>
    );
  }
  const title = (
    <span className="cluster checked">
      <Check /> {checked}
    </span>
  );
  return (
    <Callout tone="green" title={title}>
      Each rule is carried out, and nothing else changes.
    </Callout>
  );
}

type PartProps = Pick<OutcomeProps, 'diagnosis' | 'rules' | 'effects'>;

function TaggedImages({ diagnosis, rules, effects }: PartProps): ReactElement | null {
  const goes = removedBy(rules.rules);
  const images = diagnosis.taggedImages.filter(({ path }) => goes(path));
  if (!images.length) return null;
  const tags = listOf([...new Set(images.map(({ tag }) => tag))]);

  async function save(): Promise<void> {
    const folder = await pickFolder('Save the images of tagged commits');
    if (!folder) return;
    await call('cleanup.saveImages', { stay: effects.trial.scope.stay, folder });
    notify({
      tone: 'green',
      title: `Saved ${count(diagnosis.taggedImages.length, 'image')}`,
      text: `In ${folder}, a folder for each tag.`,
    });
  }

  return (
    <Callout
      tone="amber"
      title={`Is this what you shipped as ${tags}?`}
      actions={
        <>
          <Checkbox checked={keepsImages(rules.rules)} onChange={(on) => rules.edit(keepImages(images, on))}>
            Keep it at the tag
          </Checkbox>
          <Button onClick={() => attempt(save())}>Save to a folder…</Button>
        </>
      }
    >
      {listOf([...new Set(images.map(({ path }) => fileName(path)))], 2)} is in an output folder, and may be the only
      copy.
    </Callout>
  );
}

function Options({ diagnosis, rules, effects: { trial, preview } }: PartProps): ReactElement {
  const { keepOld, stay, branch } = trial.scope;
  const moving = new Set(preview?.moves.map(({ name }) => name));
  const { refs } = useRepository();
  const onServer = remoteOnlyBranches(refs).map(({ tracking }) => tracking);
  const others = refs.flatMap(({ name }) =>
    name !== branch && !isRemote(name) && (moving.has(name) || stay.includes(name)) ? [name] : [],
  );
  const follow = (name: string, on: boolean): void =>
    editPlan((plan) => withRemoteBranches(setScope(plan, { stay: withTick(stay, name, !on) }), refs));
  const hasAutocrlf = rules.rules.some(({ kind }) => kind === 'autocrlf');
  return (
    <div className="card stack tight outcome-options">
      {preview?.oldHistoryName && (
        <Checkbox checked={keepOld} onChange={(on) => editPlan((plan) => setScope(plan, { keepOld: on }))}>
          <span>
            Keep the old history as <RefBadge name={preview.oldHistoryName} />
          </span>
        </Checkbox>
      )}
      {(diagnosis.autocrlf || hasAutocrlf) && (
        <Checkbox checked={hasAutocrlf} onChange={(on) => rules.edit(setRule('autocrlf', on ? autocrlfRule : null))}>
          <span title="On Windows, the Git inside MPLAB X does not reliably read .gitattributes. This is set in this repository only, and undo takes it back.">
            Keep MPLAB X’s own Git from mixing line endings (<code>core.autocrlf</code>)
          </span>
        </Checkbox>
      )}
      {onServer.length > 0 && (
        <details open={onServer.length < 4}>
          <summary title="Each gets a cleaned local branch, for you to publish.">
            Branches only on the server, cleaned too: {onServer.filter((name) => !stay.includes(name)).length}
          </summary>
          {onServer.map((name) => (
            <Checkbox key={name} checked={!stay.includes(name)} onChange={(on) => follow(name, on)}>
              <RefBadge name={name} />
            </Checkbox>
          ))}
        </details>
      )}
      {others.length > 0 && (
        <details>
          <summary>Branches and tags that follow: {others.filter((name) => !stay.includes(name)).length}</summary>
          {others.map((name) => (
            <Checkbox key={name} checked={!stay.includes(name)} onChange={(on) => follow(name, on)}>
              <RefBadge name={name} />
            </Checkbox>
          ))}
        </details>
      )}
    </div>
  );
}

function Dropped({ dropped }: Pick<Summary, 'dropped'>): ReactElement {
  return (
    <details className="card">
      <summary>{count(dropped.length, 'commit is', 'commits are')} left out, with no change left</summary>
      {dropped.slice(0, mostDroppedShown).map(({ oid, subject }) => (
        <button key={oid} type="button" className="dropped cluster" onClick={() => showCommit(oid)}>
          <code className="muted">{shortId(oid)}</code>
          <span className="clip">{subject}</span>
        </button>
      ))}
      {dropped.length > mostDroppedShown && (
        <p className="muted">and {dropped.length - mostDroppedShown} more, which the exported ids list with zeros</p>
      )}
    </details>
  );
}

async function saveIdMap({ trial, summary }: Effects): Promise<void> {
  const file = await pickSaveFile('Export old and new commit ids', 'commit-ids.txt');
  if (!file) return;
  await call('cleanup.saveIdMap', { plan: trial, file });
  const caveat = summary?.aboutIds?.[0];
  notify({
    tone: caveat ? 'amber' : 'green',
    title: 'Saved the commit ids',
    text: caveat?.message ?? `${file} holds for these rules. Export again if you change them.`,
  });
}
