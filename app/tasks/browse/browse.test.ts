import { expect, test } from 'vitest';
import { openSession } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { entryAt } from '../../git/objects/tree-walk';
import { searchForLines } from '../../model/search/query';
import { blame } from './blame';
import { combineChanges } from './combined';
import { fileHistory } from './file-history';
import { findCommits } from './find';

const numbered = (changes: Record<number, string>) =>
  Array.from({ length: 30 }, (_, n) => `${changes[n] ?? `line ${n}`}\n`).join('');

function project() {
  const repo = TestRepo.init();
  const commits = [
    repo.commit('start', { 'uart.c': numbered({ 3: 'BAUD 9600' }) }),
    repo.commit('faster', { 'uart.c': numbered({ 3: 'BAUD 38400' }) }),
    repo.commit('rename', { 'uart.c': null, 'serial.c': numbered({ 3: 'BAUD 38400' }) }),
    repo.commit('format', { 'serial.c': numbered({ 3: '  BAUD 38400' }) }),
    repo.commit('other', { 'serial.c': numbered({ 3: '  BAUD 38400', 25: 'f(a[0])' }) }),
  ];
  return { repo, commits, tip: commits[4] };
}

test.each([
  ['changed:BAUD', ['-SBAUD']],
  ['-G BAUD', ['-GBAUD']],
  [searchForLines('f(a[0])'), ['-Gf.a.0']],
  ['matches:"BAUD [0-9]+" file:uart', ['-GBAUD [0-9]+', '--', 'uart.c']],
  ['FAST', ['--grep=fast']],
  ['author:nobody', ['--author=nobody']],
  ['2017-07', []],
  ['until:2016', ['--until=2017-01-01']],
])('the search %s finds what Git does', async (text, args) => {
  const { repo, tip } = project();
  const { repository } = await openSession(repo);
  const found = await findCommits(repository, [tip], text, {});
  expect(found.sort()).toEqual(
    repo
      .git('log', '--format=%H', ...args)
      .split('\n')
      .filter(Boolean)
      .sort(),
  );
});

test.each(['matches:(', 'date:soon', 'changed:a matches:b'])('the search %s is refused', async (text) => {
  const { repo, tip } = project();
  await expect(findCommits((await openSession(repo)).repository, [tip], text, {})).rejects.toMatchObject({
    code: 'bad-search',
  });
});

test('file history and blame agree with Git, through a rename and past an ignored commit', async () => {
  const { repo, commits, tip } = project();
  repo.write({ '.git-blame-ignore-revs': `# formatting\n${commits[3]}\n` });
  const session = await openSession(repo);
  const versions = await fileHistory(session.repository, tip, 'serial.c');
  expect(versions.map(({ oid }) => oid).join('\n')).toBe(repo.git('log', '--follow', '--format=%H', 'serial.c'));
  const { lines, origins } = (await blame(session.repository, await session.snapshot(), tip, 'serial.c'))!;
  const byGit = repo.git('blame', '--root', '-l', '--ignore-revs-file=.git-blame-ignore-revs', 'serial.c');
  expect(lines.map(({ origin }) => origins[origin].oid)).toEqual(byGit.match(/^\w+/gm));
  expect(origins[lines[3].origin]).toMatchObject({ subject: 'faster', path: 'uart.c' });
});

test('the combined change of two commits leaves out the one between them', async () => {
  const repo = TestRepo.init();
  repo.commit('base', { f: numbered({}) });
  const first = repo.commit('first', { f: numbered({ 1: 'first' }) });
  repo.commit('between', { f: numbered({ 1: 'first', 15: 'between' }) });
  const last = repo.commit('last', { f: numbered({ 1: 'first', 15: 'between', 28: 'last' }) });
  const { previewer, repository } = await openSession(repo);
  const { to, mixed } = await combineChanges(previewer.mergerFor({}), [{ to: first }, { to: last }]);
  const text = await repository.store.blob((await entryAt(repository.store, to, 'f'))!.oid);
  expect([text.toString(), mixed]).toEqual([numbered({ 1: 'first', 28: 'last' }), []]);
});
