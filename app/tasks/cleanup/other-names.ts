import type { History } from '../../git/history/history';
import type { Repository } from '../../git/repository/repository';
import { asOid, type Oid } from '../../model/git/oid';
import type { Matcher } from '../../model/git/patterns';
import type { CallContext } from '../../model/host/call';
import { sure } from '../../model/refusals/refusal';
import { advice, type Warning } from '../../model/refusals/warning';
import { listOf, show } from '../../model/text/show';
import type { Survey, SurveyedPath } from './survey';

export interface Rename {
  from: string;
  to: string;
  commit: Oid;
  /** The commit before it. */
  parent: Oid;
}

/** Smaller files, such as empty ones, are the same by chance. */
const leastTelling = 8;

/** The renames, as Git sees them, in the commits where one of these paths comes or goes. */
export async function renamesOf(
  { store }: Repository,
  history: History,
  lives: readonly SurveyedPath[],
  call: CallContext,
): Promise<Rename[]> {
  const commits = [...history.commits];
  const positions = new Set(lives.flatMap(({ spans }) => spans.flatMap(([first, last]) => [first, last + 1])));
  const asked = new Map(
    [...positions].flatMap((at) => {
      const [oid, commit] = commits[at] ?? [];
      return oid && commit?.parents.length === 1 && commit.parents[0]
        ? [[oid as string, commit.parents[0]] as const]
        : [];
    }),
  );
  if (!asked.size) return [];
  const args = [
    'diff-tree',
    '--stdin',
    '-r',
    '-z',
    '-M',
    '--diff-filter=R',
    '--name-status',
    '--no-ext-diff',
    '--no-textconv',
  ];
  const input = Array.from(asked, ([oid, parent]) => `${oid} ${parent}\n`).join('');
  const records = await (await store.gitFor([])).records(args, { input, signal: call.signal });
  const renames: Rename[] = [];
  let commit: Oid | undefined;
  for (let at = 0; at < records.length; at++) {
    const [record = '', from = '', to = ''] = records.slice(at, at + 3);
    if (asked.has(record)) commit = asOid(record);
    else if (commit) {
      renames.push({ from, to, commit, parent: sure(asked.get(commit), 'parent') });
      at += 2;
    }
  }
  return renames;
}

/** The paths that stay, and under which a removed file also lived: before or after a rename, or as a copy. */
export async function otherNames(
  repository: Repository,
  { history, lives }: Survey,
  { named, isRemoved }: { named: Matcher; isRemoved: Matcher },
  call: CallContext,
): Promise<string[]> {
  const staying = new Map([...lives].filter(([path]) => !isRemoved(path)));
  const found: string[] = [];
  let latest = [...lives.values()].filter(({ path }) => named(path) && isRemoved(path));
  while (latest.length && staying.size) {
    const paths = new Set(latest.map(({ path }) => path));
    const blobs = new Set(
      latest.flatMap(({ versions }) => versions.flatMap(({ blob, size }) => (size < leastTelling ? [] : (blob ?? [])))),
    );
    const renamed = new Set(
      (await renamesOf(repository, history, latest, call)).flatMap(({ from, to }) =>
        paths.has(to) ? from : paths.has(from) ? to : [],
      ),
    );
    latest = [...staying.values()].filter(
      ({ path, versions }) => renamed.has(path) || versions.some(({ blob }) => blob && blobs.has(blob)),
    );
    for (const { path } of latest) {
      staying.delete(path);
      found.push(path);
    }
  }
  return found.sort();
}

export function otherNamesStay(paths: readonly string[]): Warning[] {
  const message = `What you remove is also in the history under other names, which stay: ${listOf(paths.map(show), 10)}.`;
  return paths.length ? [advice('other-names', message)] : [];
}
