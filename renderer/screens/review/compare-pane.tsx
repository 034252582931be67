import { ChevronDown } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { Panel, Separator } from 'react-resizable-panels';
import type { Oid } from '../../../app/model/git/oid';
import type { Comparison } from '../../../app/model/review/types';
import { shortId, shortRef } from '../../../app/model/text/show';
import { CommitPicker } from '../../parts/graph/commit-picker';
import { RememberedGroup } from '../../parts/panes';
import { useQuery, type Query } from '../../state/engine/use-query';
import { usePlanPart } from '../../state/plan';
import { usePreview } from '../../state/preview';
import { useRepository, useRevision } from '../../state/repository';
import { useChoice, type Against } from '../../state/review-choice';
import { useView } from '../../state/view';
import { Button } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { Dialog } from '../../ui/dialog';
import { formatMoment } from '../../ui/format';
import { HeldSpace } from '../../ui/held-space';
import { Menu, type MenuEntry } from '../../ui/menu';
import { Working } from '../../ui/working';
import { CommitDetails } from './commit-details';
import { FinalFiles } from './final-files';
import { Histories } from './histories';

export function ComparePane({ query, against }: { query: Query<Comparison>; against: Against | null }): ReactElement {
  const { data, latest: comparison, problem, loading, progress } = query;
  const branch = shortRef(usePlanPart('scope').branch);
  const isUntouched = usePreview()?.status === 'unchanged';
  const oldestFirst = useView((view) => view.oldestFirst);
  const selected = useChoice((choice) => choice.selected);
  const commit = selected && comparison?.[selected.side].find(({ oid }) => oid === selected.oid);
  const titles = {
    before: against?.label ?? `${branch} today`,
    after: isUntouched && against ? `${branch} today` : 'After the plan',
  };
  return (
    <section className="pane comparison" aria-label="What changed?" aria-busy={loading}>
      <div className="pane-header">
        <h2>What changed?</h2>
        <span className="muted clip grow">{oldestFirst ? 'oldest first' : 'newest first'}</span>
        {loading && (
          <Working
            doing="Comparing"
            progress={progress}
            onCancel={against ? () => useChoice.setState({ against: null }) : undefined}
          />
        )}
        <AgainstMenu against={against} />
      </div>
      {problem && (
        <div className="review-body">
          <ProblemCallout problem={problem} />
        </div>
      )}
      {comparison && !problem && (
        <RememberedGroup name="comparison" className="grow" orientation="vertical">
          <Panel id="histories" minSize={120}>
            <div className="pane">
              <HeldSpace waiting={!data}>
                <FinalFiles comparison={comparison} isIdle={isUntouched && !against} />
              </HeldSpace>
              <Histories comparison={comparison} titles={titles} />
            </div>
          </Panel>
          {commit && <Separator className="pane-divider across" aria-label="Height of the histories" />}
          {commit && (
            <Panel id="commit" defaultSize="42%" minSize={110}>
              <CommitDetails key={commit.oid} comparison={comparison} side={selected.side} commit={commit} />
            </Panel>
          )}
        </RememberedGroup>
      )}
    </section>
  );
}

function AgainstMenu({ against }: { against: Against | null }): ReactElement {
  const { branch } = usePlanPart('scope');
  const { refs } = useRepository();
  const { latest: operations = [] } = useQuery('journal.list', {}, useRevision());
  const [picking, setPicking] = useState(false);
  const name = shortRef(branch);
  const choose = (tip: Oid | null, label: string): void =>
    useChoice.setState({ against: tip && { branch, tip, label }, selected: null });
  const entry = (tip: Oid | null, label: string, hint: string): MenuEntry => ({
    label,
    hint,
    checked: tip ? against?.tip === tip && against.label === label : !against,
    run: () => choose(tip, label),
  });

  const items = (): MenuEntry[] => {
    const tracked = refs.find((ref) => ref.name === branch)?.upstream;
    const related = refs.flatMap(({ name: ref, commit }) => {
      const old = /^refs\/heads\/was(?:-\d+)?\/(.*)$/.exec(ref)?.[1];
      const remote = /^refs\/remotes\/[^/]+\/(.*)$/.exec(ref)?.[1];
      if (commit && old?.startsWith(name) && /^(-\d+)?$/.test(old.slice(name.length))) {
        return entry(commit, shortRef(ref), 'The old history that you kept');
      }
      return commit && (remote === name || ref === tracked)
        ? entry(commit, shortRef(ref), 'The branch that it tracks or is sent to')
        : [];
    });
    const points = operations.flatMap(({ title, time, refs: moves, state }) => {
      const move = moves.find((each) => each.name === branch);
      const [word, tip] = state === 'undone' ? ['After', move?.to] : ['Before', move?.from];
      return tip
        ? entry(tip, `${word} “${title}”`, `Timeline, ${formatMoment(time)}${state === 'undone' ? ', undone' : ''}`)
        : [];
    });
    return [
      entry(null, `${name} today`, 'What the plan would change'),
      ...related,
      points.length > 0 && 'separator',
      ...points,
      'separator',
      { label: 'Another branch, tag or commit…', run: () => setPicking(true) },
    ];
  };

  return (
    <>
      <Menu items={items} align="end">
        <Button className="against">
          <span className="muted">Compare with</span> <span className="clip">{against?.label ?? `${name} today`}</span>
          <ChevronDown />
        </Button>
      </Menu>
      {picking && (
        <Dialog
          title="Compare with"
          description={`Choose the history to show beside ${name}.`}
          onClose={() => setPicking(false)}
          footer={
            <Button large onClick={() => setPicking(false)}>
              Cancel
            </Button>
          }
        >
          <CommitPicker
            except={branch}
            onChoose={(oid, ref) => {
              choose(oid, ref ? shortRef(ref) : shortId(oid ?? ''));
              setPicking(false);
            }}
          />
        </Dialog>
      )}
    </>
  );
}
