import { Copy } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import type { CallContext } from '../../../app/model/host/call';
import { describeLeftovers, type Leftover } from '../../../app/model/share/leftovers';
import { noteForColleagues } from '../../../app/model/share/note';
import { canSend, describeOutgoing, keyOf, type Outgoing } from '../../../app/model/share/outgoing';
import { listOf, shortRef } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { notify } from '../../state/notices';
import { useRepository } from '../../state/repository';
import { openSharePage, useServers, useShare, useStart } from '../../state/share';
import { refresh } from '../../state/workspace';
import { Badge, RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Callout } from '../../ui/callout';
import type { Tone } from '../../ui/classes';
import { Option } from '../../ui/option';
import { withTick } from '../../ui/ticked';
import { BeforeAfter } from './before-after';
import { Guide, Stage } from './guide';
import { useJob } from './use-job';

const marks: Record<Outgoing['kind'], [Tone, string]> = {
  new: ['green', 'new'],
  adds: ['green', 'adds'],
  replaces: ['amber', 'replaces'],
  unfetched: ['red', 'changed there'],
};

interface Published {
  title: string;
  note: string;
}

export function PublishPage(): ReactElement {
  const { refs, current } = useRepository();
  const { all: remotes, server } = useServers();
  const remote = server?.name ?? '';
  // What the user saw stays as it is until they look again: it is the lease.
  const [seen, setSeen] = useState<Outgoing[] | null>(null);
  const [ticked, setTicked] = useState<string[]>([]);
  const [published, setPublished] = useState<Published | null>(null);
  const [leftovers, setLeftovers] = useState<Leftover[] | null>(null);
  const job = useJob(true);
  const chosen = seen?.filter((row) => ticked.includes(keyOf(row))) ?? [];
  const replaced = chosen.filter(({ kind }) => kind === 'replaces');

  async function review(context: CallContext): Promise<void> {
    setSeen(null);
    setPublished(null);
    setLeftovers(null);
    const outgoing = await call('remote.review', { remote }, context);
    setSeen(outgoing);
    setTicked(outgoing.filter((row) => row.ticked).map(keyOf));
    if (!outgoing.length) setLeftovers(await call('remote.leftovers', { remote, replaced: [] }, context));
  }
  async function publish(context: CallContext): Promise<void> {
    // Also after a cancel or a failure, only another look tells what the server has.
    await call('remote.publish', { remote, pushes: chosen }, context).finally(() => setSeen(null));
    const title = `Published ${listOf([...new Set(chosen.map(({ target }) => shortRef(target)))])}`;
    setPublished({ title, note: noteForColleagues(remote, chosen) });
    await refresh();
    const before = replaced.flatMap((row) => row.before ?? []);
    setLeftovers(await call('remote.leftovers', { remote, replaced: before }, context));
  }
  const look = (): void => job.start('Asking the server', review);
  useStart('publish', server && !job.busy ? look : null);

  const prefix = `refs/remotes/${remote}/`;
  const before = new Map<string, Oid>();
  for (const { name, commit } of refs)
    if (commit && name.startsWith(prefix)) before.set(`refs/heads/${name.slice(prefix.length)}`, commit);
  for (const row of seen ?? []) {
    if (row.before) before.set(row.target, row.before);
    else if (!row.from) before.delete(row.target);
  }
  const after = new Map([...before, ...chosen.map((row) => [row.target, row.after] as const)]);
  const action = !!seen?.length && (
    <>
      <small className="muted grow">This cannot be undone.</small>
      <Button
        large
        variant="primary"
        whyNot={!chosen.length && 'Tick what to send first.'}
        disabled={job.busy}
        onClick={() => job.start('Publishing', publish)}
      >
        {replaced.length ? 'Replace and publish' : 'Publish'}
      </Button>
    </>
  );

  return (
    <>
      <Guide
        title="Publish"
        purpose="Send your history to the server. If someone has pushed since you looked, nothing is overwritten."
        action={action}
        notes={
          replaced.length > 0 && (
            <Callout tone="amber">Everyone with a copy will have to catch up. You get a text to send them.</Callout>
          )
        }
      >
        {remotes?.length === 0 && (
          <Callout tone="grey" title="This repository has no server">
            Add one with “git remote add origin URL”.
          </Callout>
        )}
        {remote && (
          <Stage title="The server">
            <select
              className="field"
              aria-label="Remote"
              title={server?.url}
              disabled={job.busy}
              value={remote}
              onChange={(event) => {
                useShare.setState({ chosen: event.target.value });
                setSeen(null);
              }}
            >
              {remotes?.map((each) => (
                <option key={each.name + each.url} value={each.name}>
                  {each.name} · {each.url}
                </option>
              ))}
            </select>
            <div className="cluster">
              <Button disabled={job.busy} variant={seen || published ? undefined : 'primary'} onClick={look}>
                See what to publish
              </Button>
            </div>
            {job.status}
            {published && (
              <Callout tone="green" title={published.title}>
                {published.note && leftovers?.length === 0 && 'No ref that the server shows leads to the old history.'}
              </Callout>
            )}
            {!!leftovers?.length && (
              <Callout tone="amber" title="Still leading to the old history">
                {describeLeftovers(leftovers).map((text) => (
                  <p key={text}>{text}</p>
                ))}
              </Callout>
            )}
          </Stage>
        )}
        {seen && (
          <Stage title="What to publish">
            {!seen.length && <Callout tone="green">{remote} has all your branches and tags already.</Callout>}
            {seen.some(({ restores }) => restores === 'others' || restores === 'unsure') && (
              <Callout
                tone="amber"
                title={`The history on ${remote} was rewritten`}
                actions={<Button onClick={() => openSharePage('catch-up')}>Catch up</Button>}
              >
                Move your work onto the new one first.
              </Callout>
            )}
            {seen.map((row) => (
              <Option
                key={keyOf(row)}
                type="checkbox"
                group="publish"
                checked={ticked.includes(keyOf(row))}
                disabled={!canSend(row)}
                onChange={() => setTicked(withTick(ticked, keyOf(row), !ticked.includes(keyOf(row))))}
                title={
                  <>
                    <RefBadge name={row.name} edited={row.name === current} />
                    <Badge tone={row.lost.length || row.restores || row.bringsBack ? 'red' : marks[row.kind][0]}>
                      {marks[row.kind][1]}
                    </Badge>
                  </>
                }
              >
                {describeOutgoing(row)}
              </Option>
            ))}
          </Stage>
        )}
        {published?.note && <Note text={published.note} />}
      </Guide>
      <BeforeAfter
        titles={[remote ? `${remote} now` : 'Before', 'After']}
        before={{ labels: before, trunk: current }}
        after={chosen.length ? { labels: after, trunk: current } : null}
        waiting="See what to publish, and this shows the server afterwards."
      />
    </>
  );
}

function Note({ text }: { text: string }): ReactElement {
  const copy = (): void =>
    void navigator.clipboard.writeText(text).then(
      () => notify({ tone: 'green', title: 'Copied' }),
      () => notify({ tone: 'amber', title: 'It could not be copied.', text: 'Select the text, then copy it by hand.' }),
    );
  return (
    <Stage title="Tell your colleagues">
      <textarea className="field mono" aria-label="Text for colleagues" readOnly rows={13} value={text} />
      <div>
        <Button onClick={copy}>
          <Copy /> Copy the text
        </Button>
      </div>
    </Stage>
  );
}
