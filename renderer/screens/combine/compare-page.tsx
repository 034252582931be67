import { ArrowLeftRight } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Side } from '../../../app/api/contract';
import type { Oid } from '../../../app/model/git/oid';
import { count, shortId, shortRef } from '../../../app/model/text/show';
import { Changes } from '../../parts/commit/changes';
import type { Chosen } from '../../state/combine';
import { useQuery } from '../../state/engine/use-query';
import { useRepository } from '../../state/repository';
import { Button } from '../../ui/button';
import { Callout, ProblemCallout } from '../../ui/callout';
import { Empty } from '../../ui/empty';
import { ListBox } from '../../ui/list-box';
import { Option } from '../../ui/option';
import { CommitField, useCurrent } from './commit-field';
import { Guide, Stage } from './guide';

const nameOf = ({ oid, name }: Chosen): string => (name ? shortRef(name) : shortId(oid));

export function ComparePage(): ReactElement {
  const { head, current } = useRepository();
  const [pair, setPair] = useState<[Chosen | null, Chosen | null]>([head && { oid: head, name: current }, null]);
  const [first, second] = [useCurrent(pair[0]), useCurrent(pair[1])];
  const [sinceFork, setSinceFork] = useState(false);
  const [picked, setPicked] = useState<Oid>();
  const { data, problem } = useQuery('combine.compare', first && second && { first: first.oid, second: second.oid });
  const commit = data && [...data.onlyFirst.commits, ...data.onlySecond.commits].find(({ oid }) => oid === picked);
  const fork = sinceFork ? data?.fork : null;
  const showAll = (since: boolean) => (): void => {
    setSinceFork(since);
    setPicked(undefined);
  };
  const side = (chosen: Chosen, { total, commits }: Side): ReactElement => (
    <section className="pane">
      <div className="pane-header">
        <h2 className="clip lead">Only in {nameOf(chosen)}</h2>
        <span className="muted clip">
          {count(total, 'commit')}
          {total > commits.length && `, the newest ${commits.length} shown`}
        </span>
      </div>
      <ListBox
        label={`Only in ${nameOf(chosen)}`}
        items={commits}
        chosen={commit}
        keyOf={({ oid }) => oid}
        onChoose={({ oid }) => setPicked(oid)}
      >
        {({ oid, subject }) => (
          <>
            <span className="clip grow">{subject}</span>
            <code className="muted">{shortId(oid)}</code>
          </>
        )}
      </ListBox>
    </section>
  );

  return (
    <>
      <Guide
        title="Compare"
        purpose="See the commits that only one side has, and how the files differ. Nothing is changed."
      >
        <Stage title="From">
          <CommitField label="Compare from" value={first} onChange={(chosen) => setPair([chosen, second])} />
        </Stage>
        <Stage title="To">
          <CommitField label="Compare to" value={second} onChange={(chosen) => setPair([first, chosen])} />
          <div>
            <Button whyNot={!second && 'Choose both sides first.'} onClick={() => setPair([second, first])}>
              <ArrowLeftRight /> Swap the two
            </Button>
          </div>
        </Stage>
        {problem && <ProblemCallout problem={problem} />}
        {data && second && (
          <Stage title="Which differences">
            <Option group="span" checked={!commit && !fork} onChange={showAll(false)} title="All of them" />
            <Option
              group="span"
              checked={!commit && !!fork}
              disabled={!data.fork}
              onChange={showAll(true)}
              title={`Only what ${nameOf(second)} changed`}
            >
              Since the two parted: what a merge would bring.
            </Option>
            {!data.fork && <Callout tone="grey">The two have no commit in common.</Callout>}
          </Stage>
        )}
      </Guide>
      <div className="pane">
        {data && first && second ? (
          <>
            <div className="before-after sides">
              {side(first, data.onlyFirst)}
              {side(second, data.onlySecond)}
            </div>
            <section className="pane lower" aria-label="Differences">
              <div className="pane-header">
                <h2 className="clip">
                  {commit?.subject ?? `Files, from ${fork ? 'where they parted' : nameOf(first)} to ${nameOf(second)}`}
                </h2>
              </div>
              {commit ? <Changes to={commit.oid} /> : <Changes from={fork ?? first.oid} to={second.oid} />}
            </section>
          </>
        ) : (
          <Empty icon={ArrowLeftRight} title="Nothing to compare yet">
            Choose two branches, tags or commits.
          </Empty>
        )}
      </div>
    </>
  );
}
