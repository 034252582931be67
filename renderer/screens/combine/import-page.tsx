import { type ReactElement, useState } from 'react';
import { proposeOrder, secondsOf, sortCopies } from '../../../app/model/combine/copy-order';
import type { CallContext } from '../../../app/model/host/call';
import { Refusal } from '../../../app/model/refusals/refusal';
import { rulesOf } from '../../../app/model/rules/kinds';
import type { Copy } from '../../../app/model/rules/schema';
import { count, show } from '../../../app/model/text/show';
import { Changes } from '../../parts/commit/changes';
import { editPlanInEngine } from '../../state/edit-plan';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { attempt, notify } from '../../state/notices';
import { pickFiles, pickFolder } from '../../state/pick';
import { usePlan } from '../../state/plan';
import { useView } from '../../state/view';
import { Button } from '../../ui/button';
import { Callout } from '../../ui/callout';
import { CopyList } from './copy-list';
import { Guide, Stage } from './guide';
import { PlanGraphs, PlanVerdict } from './plan-parts';
import { useJob } from './use-job';

const setCopies = (copies: Copy[]): Promise<void> => editPlanInEngine((plan) => call('import.plan', { plan, copies }));

async function copiesInside(path: string): Promise<string[]> {
  const { entries } = await call('folder.list', { path });
  const found = entries.filter(({ kind, name }) => !name.startsWith('.') && (kind !== 'file' || /\.zip$/i.test(name)));
  if (found.length) return found.map((entry) => entry.path);
  throw new Refusal('bad-folder', `${path} holds no folders or zip files.`, 'Choose the folder that holds the copies.');
}

export function ImportPage(): ReactElement {
  const { rules, scope } = usePlan();
  const copies = rulesOf(rules, 'import')[0]?.copies ?? [];
  const oldestFirst = useView((view) => view.oldestFirst);
  const [source, setSource] = useState<string>();
  const job = useJob();
  const chosen = copies.find((copy) => copy.source === source) ?? copies.at(-1);
  const previous = chosen && copies[copies.indexOf(chosen) - 1];
  const shown = [previous, chosen].flatMap((copy) => (copy ? [{ tree: copy.tree, pack: copy.pack }] : []));
  const isReadable = !!useQuery('import.changes', chosen ? { copies: shown } : null).data;
  const datesDisagree = copies.some((copy, n) => secondsOf(copy) < secondsOf(copies[n - 1] ?? copy));

  function add(choose: (context: CallContext) => Promise<string[]>): void {
    job.start('Choosing', async (context) => {
      const { copies: added, skipped } = await call('import.readAmong', { sources: await choose(context) }, context);
      if (skipped.length)
        notify({ tone: 'amber', title: `Left out ${count(skipped.length, 'folder')}`, text: skipped.join('\n') });
      const kept = copies.filter((copy) => !added.some((other) => other.source === copy.source));
      // An order that the user made stays.
      const isProposed = proposeOrder(kept).every((copy, n) => copy === kept[n]);
      if (added.length)
        await setCopies(isProposed ? proposeOrder([...kept, ...added]) : [...kept, ...proposeOrder(added)]);
    });
  }
  const addFolder = (title: string, expand: (path: string) => Promise<string[]> | string[]) => (): void =>
    add(() => pickFolder(title).then((path) => (path ? expand(path) : [])));

  return (
    <>
      <Guide
        title="Import folder copies"
        purpose="Before Git, each version was a copy of the project folder. Each copy becomes one commit, named after it and dated by its newest file."
      >
        <Stage title="The copies">
          <div className="cluster wrap">
            <Button
              variant={copies.length ? undefined : 'primary'}
              onClick={addFolder('Choose the folder that holds the copies', copiesInside)}
            >
              Add all in a folder…
            </Button>
            <Button onClick={addFolder('Choose one copy of the project', (path) => [path])}>Add one folder…</Button>
            <Button onClick={() => add(() => pickFiles('Choose zip files'))}>Add zip files…</Button>
          </div>
          {!copies.length && (
            <small className="muted">They are only read. A zip file can unpack to 1 GB at most.</small>
          )}
          {job.status}
        </Stage>
        {chosen && (
          <>
            <Stage title="Their order">
              <div className="cluster">
                <small className="muted grow clip" title="Drag a row, or press Alt and an arrow key">
                  {oldestFirst ? 'Oldest' : 'Newest'} first · drag to sort
                </small>
                <Button onClick={() => attempt(setCopies(sortCopies(copies, 'name')))}>By name</Button>
                <Button onClick={() => attempt(setCopies(sortCopies(copies, 'date')))}>By date</Button>
              </div>
              <CopyList
                copies={copies}
                chosen={chosen}
                onChoose={(copy) => setSource(copy.source)}
                onChange={(next) => attempt(setCopies(next))}
              />
              {datesDisagree && (
                <Callout tone="amber">
                  The files’ dates suggest another order. Check what changes from each copy to the next.
                </Callout>
              )}
            </Stage>
            {copies.some(({ leftOut }) => leftOut.length) && (
              <Stage title="What is left out">
                {copies.map(
                  ({ source, name, leftOut }) =>
                    leftOut.length > 0 && (
                      <details key={source}>
                        <summary>
                          {name}: {count(leftOut.length, 'item')}
                        </summary>
                        <ul className="omitted-list" tabIndex={0}>
                          {leftOut.map(({ path, why }) => (
                            <li key={path}>
                              <code>{show(path)}</code> <small className="muted">{why}</small>
                            </li>
                          ))}
                        </ul>
                      </details>
                    ),
                )}
              </Stage>
            )}
            <PlanVerdict
              success={
                <Callout
                  tone="green"
                  title={`${count(copies.length, 'new commit')}${scope.tip ? ', before your first' : ''}`}
                >
                  {scope.tip
                    ? 'The import changes no file in your commits. Rules from Clean up cover the copies too.'
                    : 'The files of the newest copy appear in this repository’s folder.'}
                </Callout>
              }
            />
          </>
        )}
      </Guide>
      <PlanGraphs
        active={!!chosen}
        waiting="Add copies to see the history that they make."
        focus={chosen && ['oldest', 'oldest']}
      >
        {chosen && (
          <section className="pane lower" aria-label="Changes in the copy">
            <div className="pane-header">
              <h2 className="clip">{chosen.name}</h2>
              <span className="muted clip">{previous ? `what changed since ${previous.name}` : 'the oldest copy'}</span>
            </div>
            {isReadable && <Changes from={previous?.tree ?? null} to={chosen.tree} />}
          </section>
        )}
      </PlanGraphs>
    </>
  );
}
