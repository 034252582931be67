import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Session } from '../../engine/session';
import { commitInfo } from '../../git/history/commit-info';
import { mergeBase } from '../../git/repository/ancestry';
import type { Oid } from '../../model/git/oid';
import { Refusal } from '../../model/refusals/refusal';
import { count, shortId, shortRef, show } from '../../model/text/show';
import { saveNew } from '../../system/save-new';
import type { Series } from './series';

const plainDiff = ['--no-ext-diff', '--no-textconv', '--no-relative', '--src-prefix=a/', '--dst-prefix=b/'];

function revisionsOf({ tip, after, commits, upstream }: Series): { tip: Oid; range: string[] } {
  if (tip && commits.length) return { tip, range: [tip, ...(after ? [`^${after}`] : [])] };
  const where = upstream ? ` that ${shortRef(upstream.name)} lacks` : '';
  throw new Refusal('empty-series', `This branch has no commits${where}.`, 'Choose another branch to send it to.');
}

/** `git am` drops the CR of every CRLF in a mail, and the patch then no longer fits. It keeps those that are encoded. */
function withCarriageReturns(mail: Buffer): Buffer {
  if (!mail.includes('\r')) return mail;
  const text = mail.toString('latin1');
  const bodyAt = text.indexOf('\n\n');
  const headers = text.slice(0, bodyAt).replace(/\n(MIME-Version|Content-Transfer-Encoding):.*/gi, '');
  const encoded = (character: string): string =>
    `=${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  const body = text.slice(bodyAt).replace(/[=\r\x80-\xff]|[ \t](?=\n)/g, encoded);
  return Buffer.from(`${headers}\nMIME-Version: 1.0\nContent-Transfer-Encoding: quoted-printable${body}`, 'latin1');
}

/** Writes one file per commit, for `git am`, and never over another file. Gives their names. */
export async function exportPatches({ repository }: Session, series: Series, folder: string): Promise<string[]> {
  const { range } = revisionsOf(series);
  const merges = series.commits.filter(({ parents }) => parents.length > 1).length;
  if (merges) {
    const message = `A patch cannot hold a merge, and this series has ${count(merges, 'merge')}. Nothing was saved.`;
    throw new Refusal('has-merges', message, 'Make one line of the commits first, or send a pull request.');
  }
  const made = repository.scratch.folder('patches');
  const options = [
    '-q',
    '--root',
    '--always',
    '--no-base',
    '--no-attach',
    '--no-cover-letter',
    ...plainDiff,
    '-o',
    made,
  ];
  await (await repository.store.git()).run(['format-patch', ...options, ...range, '--']);
  const names = readdirSync(made).sort();
  saveNew(
    folder,
    names.map((name) => ({ name, data: withCarriageReturns(readFileSync(join(made, name))) })),
  );
  return names;
}

/** What to tell whoever is asked to merge the series: who did what, to which files, and which conflicts to expect. */
export async function pullRequestText(session: Session, series: Series): Promise<string> {
  const { repository, previewer } = session;
  const { store } = repository;
  const { plan, upstream, after, commits } = series;
  const { tip, range } = revisionsOf(series);
  const fork = after && (await mergeBase(repository, after, tip));
  const git = await store.git();
  const [shortlog, diffstat, merged] = await Promise.all([
    git.text(['shortlog', '--no-merges', '--encoding=UTF-8', ...range, '--']),
    git.text(['diff-tree', '-r', '-M', '--stat=72', '--summary', await store.treeOf(fork), await store.treeOf(tip)]),
    upstream && previewer.mergerFor({}).mergeCommits(upstream.commit, tip),
  ]);
  const named = async (oid: Oid): Promise<string> => `${shortId(oid)} (${(await commitInfo(store, oid)).subject})`;
  const target = upstream && shortRef(upstream.name);
  const conflicts = merged?.conflicts.map(({ path, kind }) => `  ${path} (${kind})`) ?? [];
  const outlook = conflicts.length
    ? [`Expect conflicts with ${target} in:`, ...conflicts].join('\n')
    : target && `It merges into ${target} without conflicts.`;
  const paragraphs = [
    `Please merge ${shortRef(plan.scope.branch)}${target ? ` into ${target}` : ''}: ${count(commits.length, 'commit')}.`,
    [...(fork ? [`Based on: ${await named(fork)}`] : []), `Up to:    ${await named(tip)}`].join('\n'),
    outlook,
    shortlog.trimEnd(),
    diffstat,
  ];
  return show(`${paragraphs.filter(Boolean).join('\n\n')}\n`);
}
