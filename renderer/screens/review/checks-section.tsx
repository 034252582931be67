import { Check, ChevronDown, ChevronRight, CircleAlert, Info, Settings2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { CheckResult, ReviewSettings } from '../../../app/api/contract';
import type { Plan } from '../../../app/model/plan/schema';
import { checks, type Fix } from '../../../app/model/review/catalogue';
import type { Comparison } from '../../../app/model/review/types';
import { count } from '../../../app/model/text/show';
import { useBuilds } from '../../state/builds';
import { attempt } from '../../state/notices';
import { select } from '../../state/review-choice';
import { useCurrentPreview, usePlanQuery } from '../../state/verdicts';
import { Badge, RefBadge } from '../../ui/badge';
import { Button, IconButton } from '../../ui/button';
import { Callout, ProblemCallout } from '../../ui/callout';
import { HeldSpace } from '../../ui/held-space';
import { Menu } from '../../ui/menu';
import { Working } from '../../ui/working';
import { CheckSettings } from './check-settings';
import { exportPatches, PullRequestDialog } from './export';
import { makeFix } from './fix';
import { partFindings, useIsOld } from './own-findings';
import { readiness } from './readiness';

const mostAtFirst = 5;

interface ChecksSectionProps {
  plan: Plan;
  settings: ReviewSettings;
  /** Absent while it is being worked out. */
  comparison: Comparison | undefined;
}

export function ChecksSection({ plan, settings, comparison }: ChecksSectionProps): ReactElement {
  const { runs, running, states, lookedUp } = useBuilds();
  const circumstances = JSON.stringify([runs, { ...settings, build: null }]);
  const { data, latest, problem, loading, progress } = usePlanQuery(
    'review.check',
    (asked) => ({ plan: asked }),
    circumstances,
  );
  const blockers = useCurrentPreview()?.blockers ?? [];
  const commits = comparison?.after.map(({ oid }) => oid);
  const builds = commits?.every((oid) => lookedUp.has(oid)) ? commits.map((oid) => states.get(oid)) : null;
  const [dialog, setDialog] = useState<'settings' | 'pull-request' | null>(null);
  const [fixing, setFixing] = useState(false);
  // A fix names commits of the preview, which the fix before it replaces.
  const isStale = loading || fixing;
  const onFix = (fix: Fix): void => {
    setFixing(true);
    attempt(makeFix(fix).finally(() => setFixing(false)));
  };
  const results = latest?.results ?? [];
  const { own, old } = partFindings(results, useIsOld(plan, !!latest?.upstream));
  const [required = [], advice = []] = ['required', 'advice'].map((wanted) =>
    own.filter(({ level }) => level === wanted),
  );
  const isIdle = useCurrentPreview()?.status === 'unchanged' && !data?.upstream;
  const passed = results.filter(({ findings }) => !findings.length);
  const toFix = required.flatMap(({ findings }) => findings).length;
  const close = (): void => setDialog(null);

  return (
    <section className="checks" aria-label="Is it ready to send?" aria-busy={isStale}>
      <div className="pane-header">
        <h2 className="clip grow">Is it ready to send?</h2>
        {loading && <Working doing="Checking" progress={progress} />}
        <Menu
          align="end"
          items={[
            {
              label: 'Save as patches…',
              hint: 'One file per commit, for git am',
              run: () => attempt(exportPatches(plan)),
            },
            {
              label: 'Pull request text…',
              hint: 'Who changed what, and any conflict',
              run: () => setDialog('pull-request'),
            },
          ]}
        >
          <Button whyNot={!data?.commits && (data ? 'There are no commits to send' : 'The checks are still running')}>
            Export <ChevronDown />
          </Button>
        </Menu>
        <IconButton icon={Settings2} label="Choose checks" onClick={() => setDialog('settings')} />
      </div>
      <div className="review-body stack">
        {problem && <ProblemCallout problem={problem} />}
        <HeldSpace waiting={!problem && !(data && builds)}>
          {data && builds && (
            <Callout
              {...readiness({
                blockers,
                toFix,
                commitsToSend: isIdle ? 0 : data.commits,
                builds,
                isBuilding: !!running,
              })}
            >
              {blockers[0] ? (
                `${blockers[0].message} ${blockers[0].cure}`
              ) : data.upstream && !data.commits ? (
                <>
                  <RefBadge name={data.upstream} /> has all of these commits already.
                </>
              ) : (
                <>
                  {data.upstream
                    ? count(data.commits, 'commit')
                    : isIdle
                      ? 'The plan changes nothing yet. Its edits will show here'
                      : 'What the plan changes'}
                  {data.upstream && (
                    <>
                      {' '}
                      for <RefBadge name={data.upstream} />
                    </>
                  )}
                  , checked as {settings.profile === 'pr' ? 'a pull request' : 'a maintainer’s branch'}.
                </>
              )}
            </Callout>
          )}
        </HeldSpace>
        <div className="findings-list">
          {[...required, ...advice].map((result, n) => (
            <Findings
              key={result.code}
              result={result}
              startsOpen={n === 0 && toFix > 0}
              disabled={isStale}
              onFix={onFix}
            />
          ))}
          {old.length > 0 && (
            <details className="check">
              <summary className="cluster">
                <ChevronRight className="twist" />
                <Info className="muted" />
                <span className="muted">Remarks on older commits, which you have not edited</span>
              </summary>
              {old.map((result) => (
                <Findings key={result.code} result={result} startsOpen={false} disabled={isStale} onFix={onFix} />
              ))}
            </details>
          )}
          {passed.length > 0 && !!data?.commits && (
            <details className="check">
              <summary className="cluster">
                <ChevronRight className="twist" />
                <Check className="good" />
                <span className="muted">{count(passed.length, 'check finds', 'checks find')} nothing</span>
              </summary>
              <ul className="muted small">
                {passed.map(({ code }) => (
                  <li key={code} title={checks[code].reason}>
                    {checks[code].title}
                  </li>
                ))}
              </ul>
            </details>
          )}
        </div>
      </div>
      {dialog === 'settings' && <CheckSettings settings={settings} onClose={close} />}
      {dialog === 'pull-request' && <PullRequestDialog plan={plan} onClose={close} />}
    </section>
  );
}

interface FindingsProps {
  result: CheckResult;
  startsOpen: boolean;
  disabled: boolean;
  onFix(fix: Fix): void;
}

function Findings({ result, startsOpen, disabled, onFix }: FindingsProps): ReactElement {
  const { code, level, findings } = result;
  const [all, setAll] = useState(false);
  return (
    <details className="check" open={startsOpen} aria-label={checks[code].title}>
      <summary className="cluster">
        <ChevronRight className="twist" />
        {level === 'required' ? <CircleAlert className="bad" /> : <Info className="muted" />}
        <strong className="clip grow">{checks[code].title}</strong>
        <Badge tone={level === 'required' ? 'red' : 'grey'}>
          {level === 'required' ? `${findings.length} to fix` : 'advice'}
        </Badge>
      </summary>
      <p className="muted small">{checks[code].reason}</p>
      <ul>
        {findings.slice(0, all ? undefined : mostAtFirst).map(({ commit, subject, message, fix }, n) => (
          <li key={n} className="finding">
            <div className="grow">
              {commit && (
                <button
                  type="button"
                  className="commit-link clip"
                  title={subject}
                  onClick={() => select('after', commit)}
                >
                  {subject}
                </button>
              )}
              <p className={commit ? 'muted small' : 'small'}>{message}</p>
            </div>
            {fix && (
              <Button
                disabled={disabled}
                title={fix.kind === 'reword' ? fix.message : undefined}
                onClick={() => onFix(fix)}
              >
                {fix.label}
              </Button>
            )}
          </li>
        ))}
        {!all && findings.length > mostAtFirst && (
          <li className="finding">
            <Button onClick={() => setAll(true)}>Show all {findings.length}</Button>
          </li>
        )}
      </ul>
    </details>
  );
}
