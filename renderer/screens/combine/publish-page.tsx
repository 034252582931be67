import { Copy } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import type { CallContext } from '../../../app/model/host/call';
import { noteForColleagues } from '../../../app/model/share/note';
import { canSend, describeOutgoing, keyOf, type Outgoing } from '../../../app/model/share/outgoing';
import { listOf, shortRef } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { notify } from '../../state/notices';
import { useRepository, useRevision } from '../../state/repository';
import { refresh } from '../../state/workspace';
import { Badge, RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Callout } from '../../ui/callout';
import type { Tone } from '../../ui/classes';
import { FormDialog } from '../../ui/form-dialog';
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

export function PublishPage(): ReactElement {
  const { refs, current } = useRepository();
  const remotes = useQuery('remote.list', {}, useRevision()).latest;
  const [wanted, setWanted] = useState('origin');
  const { name: remote, url } = remotes?.find(({ name }) => name === wanted) ?? remotes?.[0] ?? { name: '', url: '' };
  // What the user saw stays as it is until they look again: it is the lease.
  const [seen, setSeen] = useState<Outgoing[] | null>(null);
  const [ticked, setTicked] = useState<string[]>([]);
  const [confirming, setConfirming] = useState(false);
  const [news, setNews] = useState<{ title: string; note?: string } | null>(null);
  const job = useJob(true);
  const chosen = seen?.filter((row) => ticked.includes(keyOf(row))) ?? [];
  const replaced = chosen.filter(({ kind }) => kind === 'replaces');

  async function review(context: CallContext): Promise<void> {
    setNews(null);
    const outgoing = await call('remote.review', { remote }, context);
    setSeen(outgoing);
    setTicked(outgoing.filter(({ ticked }) => ticked).map(keyOf));
  }
  async function fetchNews(context: CallContext): Promise<void> {
    setSeen(null);
    setNews(null);
    const changed = await call('remote.fetch', { remote }, context);
    await refresh();
    setNews({ title: changed.length ? `Fetched ${listOf(changed.map(shortRef))}` : `Nothing new on ${remote}` });
  }
  async function publish(context: CallContext): Promise<void> {
    // Also after a cancel or a failure, only another look tells what the server has.
    await call('remote.publish', { remote, pushes: chosen }, context).finally(() => setSeen(null));
    const title = `Published ${listOf(chosen.map(({ name }) => shortRef(name)))}`;
    setNews({ title, note: noteForColleagues(remote, chosen) });
    await refresh();
  }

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
      <small className="muted grow">Publishing cannot be undone.</small>
      <Button large variant="primary" disabled={!chosen.length || job.busy} onClick={() => setConfirming(true)}>
        Publish…
      </Button>
    </>
  );

  return (
    <>
      <Guide
        title="Fetch and publish"
        purpose="Get what is new on the server, or send it your history. Signing in is left to Git’s credential helpers and SSH."
        action={action}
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
              title={url}
              disabled={job.busy}
              value={remote}
              onChange={(event) => {
                setWanted(event.target.value);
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
              <Button disabled={job.busy} onClick={() => job.start('Fetching', fetchNews)}>
                Fetch
              </Button>
              <Button
                disabled={job.busy}
                variant={seen ? undefined : 'primary'}
                onClick={() => job.start('Asking the server', review)}
              >
                See what to publish
              </Button>
            </div>
            {job.status}
            {news && <Callout tone="green" title={news.title} />}
          </Stage>
        )}
        {seen && (
          <Stage title="What to publish">
            {!seen.length && <Callout tone="green">{remote} has everything already.</Callout>}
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
                    <Badge tone={row.lost.length || row.restores ? 'red' : marks[row.kind][0]}>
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
        {news?.note && <Note text={news.note} />}
      </Guide>
      <BeforeAfter
        titles={[remote ? `${remote} now` : 'Before', 'After']}
        before={{ labels: before, trunk: current }}
        after={chosen.length ? { labels: after, trunk: current } : null}
        waiting="See what to publish, and this shows the server afterwards."
      />
      {confirming && (
        <FormDialog
          title={`Publish to ${remote}`}
          description="All of it goes through, or none. If someone pushed since you looked, nothing is overwritten."
          confirm={replaced.length ? 'Replace and publish' : 'Publish'}
          onConfirm={() => job.start('Publishing', publish)}
          onClose={() => setConfirming(false)}
        >
          <ul className="stack tight">
            {chosen.map((row) => (
              <li key={keyOf(row)}>
                <RefBadge name={row.name} /> {describeOutgoing(row)}
              </li>
            ))}
          </ul>
          {replaced.length > 0 && (
            <Callout tone="amber">
              Everyone with a copy will have to switch to the new history. You get a text to send them.
            </Callout>
          )}
        </FormDialog>
      )}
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
