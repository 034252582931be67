import { createInterface } from 'node:readline';
import type { Repository } from '../../git/repository/repository';
import { gitFailure } from '../../git/run/failure';
import { finished } from '../../git/run/git';
import { isOid, type Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import { Refusal } from '../../model/refusals/refusal';
import { parseSearch, type SearchQuery } from '../../model/search/query';

/** How many commits are told of while the search still runs. */
const mostStreamed = 500;
const tellEveryMs = 100;

const pathspec = (text: string): string => `:(top,icase)*${text.replaceAll('\\', '/').replace(/[*?[]/g, '\\$&')}*`;

/** The runs of `git log` whose commits together answer a query, and the start that a commit's id must have. */
function searchesFor({
  words,
  author,
  file,
  id = '',
  changed,
  matches,
}: SearchQuery): { args: string[]; id: string }[] {
  const search = (options: string[], path = file, prefix = id): { args: string[]; id: string } => ({
    args: [
      ...options,
      ...(author ? [`--author=${author}`] : []),
      ...(changed ? [`-S${changed}`] : matches ? [`-G${matches}`] : []),
      // Ignoring case takes Git several times as long in content, where it is seldom wanted.
      ...(author || options.length ? ['--regexp-ignore-case', '--fixed-strings'] : []),
      ...(path ? ['--full-history', '--no-merges', '--', pathspec(path)] : []),
    ],
    id: prefix.toLowerCase(),
  });
  if (!words) return [search([])];
  return [
    search([`--grep=${words}`]),
    ...(author ? [] : [search([`--author=${words}`])]),
    ...(file ? [] : [search([], words)]),
    ...(!id && /^[0-9a-f]{4,}$/i.test(words) ? [search([], file, words)] : []),
  ];
}

/** The commits under `tips` that match, newest first. Those found so far come with the progress. */
export async function findCommits(
  repository: Repository,
  tips: Oid[],
  text: string,
  call: CallContext,
): Promise<Oid[]> {
  const query = parseSearch(text);
  if (!tips.length) return [];
  // Into a pipe, Git would otherwise hold its output back until it has a buffer full.
  const git = (await repository.store.gitFor(tips)).with({
    config: { 'log.follow': 'false' },
    env: { GIT_FLUSH: '1' },
  });
  const times = new Map<Oid, number>();
  const found = (): Oid[] => [...times].sort(([, a], [, b]) => b - a).map(([oid]) => oid);

  let told = 0;
  function tell(): void {
    if (told >= Math.min(times.size, mostStreamed)) return;
    told = times.size;
    call.progress?.({ doing: 'Searching', found: found().slice(0, mostStreamed) });
  }

  async function run({ args, id }: { args: string[]; id: string }): Promise<void> {
    const log = [
      'log',
      '--stdin',
      '--root',
      '--no-patch',
      '--no-textconv',
      '--no-ext-diff',
      '--encoding=UTF-8',
      '--format=%H %at',
      ...args,
    ];
    const child = git.spawn(log, call.signal);
    child.stdin.end(`${tips.join('\n')}\n`);
    createInterface(child.stdout).on('line', (line) => {
      const [oid, seconds] = line.split(' ');
      const time = Number(seconds) || 0;
      if (!isOid(oid) || !oid.startsWith(id) || time < query.since || time >= query.until) return;
      times.set(oid, time);
      if (!told) tell();
    });
    // On Windows a cancel ends only Git's launcher. Git itself then ends when it next writes.
    const { code, stderr } = await finished(child, log, 'any').finally(() => child.stdout.destroy());
    if (code && stderr.includes('invalid regex'))
      throw new Refusal(
        'bad-search',
        `“${query.matches}” is not a regular expression.`,
        'To find plain text, use “changed:”.',
      );
    if (code) throw gitFailure(log, stderr);
  }

  const telling = setInterval(tell, tellEveryMs);
  await Promise.all(searchesFor(query).map(run)).finally(() => clearInterval(telling));
  return found();
}

export async function filesFound(
  { store }: Repository,
  commit: Oid,
  text: string,
  signal?: AbortSignal,
): Promise<string[]> {
  const { changed, matches, file } = parseSearch(text);
  const filters = [
    ...(changed ? [`-S${changed}`] : matches ? [`-G${matches}`] : []),
    ...(file ? ['--', pathspec(file)] : []),
  ];
  if (!filters.length) return [];
  const args = [
    'diff-tree',
    '-r',
    '--root',
    '-z',
    '--name-only',
    '--no-commit-id',
    '--no-textconv',
    commit,
    ...filters,
  ];
  return (await store.gitFor([commit])).records(args, { signal });
}
