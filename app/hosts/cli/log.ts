import { hasUnfinished, readJournal } from '../../engine/journal/journal';
import { summarize } from '../../engine/journal/summary';
import { discover } from '../../git/repository/discover';
import type { Repository } from '../../git/repository/repository';
import { givenPath, inSession, type CommonOptions } from './common';
import { describeMove, type Report } from './report';

/** Loads the engine only where a crash has left something to finish. */
export async function showLog(options: CommonOptions): Promise<Report> {
  const found = await discover(givenPath(options));
  return hasUnfinished(found) ? inSession(options, async () => log(found)) : log(found);
}

function log(repository: Pick<Repository, 'location'>): Report {
  const operations = readJournal(repository).map(summarize).reverse();
  const lines = operations.flatMap(({ id, time, title, state, reversible, refs }) => [
    `${id}  ${time.slice(0, 16).replace('T', ' ')} UTC  ${title}${state === 'undone' ? '  (undone)' : ''}${reversible ? '' : '  (final)'}`,
    ...refs.map(describeMove),
  ]);
  return {
    status: 'unchanged',
    extra: { operations },
    lines: lines.length ? lines : ['Respin has not changed this repository yet.'],
  };
}
