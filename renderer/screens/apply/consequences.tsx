import { Check } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import { setScope } from '../../../app/model/plan/edit';
import type { Preview } from '../../../app/model/preview/types';
import type { Warning } from '../../../app/model/refusals/warning';
import { describeRule } from '../../../app/model/rules/kinds';
import type { Rule } from '../../../app/model/rules/schema';
import { count, shortRef } from '../../../app/model/text/show';
import { FinalChanges } from '../../parts/commit/final-changes';
import { FollowerChoices } from '../../parts/plan/followers';
import { RefMoves } from '../../parts/plan/ref-moves';
import { useAskedEdits } from '../../state/asked';
import { useCommit } from '../../state/commits';
import { editPlan } from '../../state/edit-plan';
import { useQuery } from '../../state/engine/use-query';
import { usePlan } from '../../state/plan';
import { useRepository } from '../../state/repository';
import { RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { Checkbox } from '../../ui/checkbox';
import { HeldSpace } from '../../ui/held-space';

/** Some advice is easy to regret missing, although it never blocks. */
export const standsOut = ({ harm, code }: Pick<Warning, 'harm' | 'code'>): boolean =>
  harm || /^(tag-stays|becomes-empty|mirror|remote-branches-\w+|stays-behind)$/.test(code);

interface ConsequencesProps {
  /** Null while the plan is being tried. */
  preview: Preview | null;
  /** Perhaps of the plan before. The choices come from it, so that a box does not vanish as it is ticked. */
  latest: Preview;
}

/** What Apply will do, and the last choices about it. */
export function Consequences({ preview, latest }: ConsequencesProps): ReactElement {
  const { scope, rules } = usePlan();
  const { followers, tags, oldHistoryName } = latest;
  const advice = preview?.warnings.filter((warning) => !standsOut(warning)) ?? [];
  return (
    <>
      <Asked />
      {rules.length > 0 && <Rules rules={rules} preview={preview} />}
      <section className="stack tight">
        <h3>What will happen</h3>
        <HeldSpace waiting={!preview}>{preview && <RefMoves moves={preview.moves} />}</HeldSpace>
        {oldHistoryName && (
          <Checkbox checked={scope.keepOld} onChange={(keepOld) => editPlan((plan) => setScope(plan, { keepOld }))}>
            Keep the old history as <RefBadge name={oldHistoryName} />
          </Checkbox>
        )}
      </section>
      {followers.length + tags.length > 0 && (
        <section className="stack tight">
          <h3>Also on the commits that you edited</h3>
          <FollowerChoices />
        </section>
      )}
      <HeldSpace waiting={!preview}>
        {advice.length > 0 && (
          <section className="stack tight">
            <h3>Good to know</h3>
            <ul className="advice">
              {advice.map(({ message }) => (
                <li key={message}>{message}</li>
              ))}
            </ul>
          </section>
        )}
      </HeldSpace>
      <FinalFiles preview={preview} latest={latest} />
    </>
  );
}

const mostEditsOpen = 6;

function Asked(): ReactNode {
  const plan = usePlan();
  const { refs } = useRepository();
  const { branch, base, onto } = plan.scope;
  const [all, setAll] = useState(false);
  const newBase = useCommit(onto !== base && !plan.catchUp ? onto : null);
  const label = refs.find(({ commit }) => commit === onto);
  const edits = useAskedEdits(plan).map(({ text }) => text);
  if (newBase)
    edits.unshift(`Build ${shortRef(branch)} on ${label ? `${shortRef(label.name)}, at ` : ''}“${newBase.subject}”`);
  return (
    edits.length > 0 && (
      <section className="stack tight" aria-label="What you asked for">
        <h3>What you asked for</h3>
        <ul className="advice">
          {edits.slice(0, all ? undefined : mostEditsOpen).map((text, n) => (
            <li key={n}>{text}</li>
          ))}
        </ul>
        {!all && edits.length > mostEditsOpen && (
          <div>
            <Button onClick={() => setAll(true)}>Show all {edits.length} edits</Button>
          </div>
        )}
      </section>
    )
  );
}

const mostRulesOpen = 6;

function Rules({ rules, preview }: { rules: readonly Rule[]; preview: Preview | null }): ReactElement {
  const list = (
    <ul className="advice">
      {rules.map((rule, n) => (
        <li key={n}>{describeRule(rule)}</li>
      ))}
    </ul>
  );
  return (
    <section className="stack tight" aria-label="Rules">
      <h3>Across the history</h3>
      {rules.length > mostRulesOpen ? (
        <details>
          <summary>{count(rules.length, 'rule')}</summary>
          {list}
        </details>
      ) : (
        list
      )}
      <HeldSpace waiting={!preview}>
        {preview?.proof && (
          <p className="cluster identical">
            <Check /> Checked in all {count(preview.proof.commits, 'commit')}: nothing changes but what the plan asks
            for.
          </p>
        )}
      </HeldSpace>
    </section>
  );
}

function FinalFiles({ preview, latest }: ConsequencesProps): ReactElement | null {
  const { scope, rules } = usePlan();
  const { finalChanges, tip } = latest;
  const differing = finalChanges.length && tip ? { from: scope.tip, to: tip } : null;
  const { data: lineEndingsOnly, problem } = useQuery('history.lineEndingChanges', differing);
  // Until its conflicts are answered, a plan's final files are not known.
  if (latest.steps.some(({ state }) => state === 'conflict')) return null;
  return (
    <section className="stack tight" aria-label="Final files">
      <h3>Final files</h3>
      <HeldSpace waiting={!preview || (!!differing && !lineEndingsOnly && !problem)}>
        {finalChanges.length ? (
          <p>
            {count(finalChanges.length, 'file differs', 'files differ')} from today’s.
            {rules.length > 0 && ' On your disk, removed files stay, and unedited files keep their line endings.'}
          </p>
        ) : (
          <p className="cluster identical">
            <Check /> Identical to today’s. Only the history changes.
          </p>
        )}
        {problem && <ProblemCallout problem={problem} />}
        {differing && lineEndingsOnly && (
          <FinalChanges {...differing} total={finalChanges.length} lineEndingsOnly={lineEndingsOnly} />
        )}
      </HeldSpace>
    </section>
  );
}
