import { expect, test } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { run } from '../../../e2e/repos/command';
import { apply, openSession, planAfter, preview } from '../../../e2e/repos/engine';
import { lines, TestRepo, type Files } from '../../../e2e/repos/test-repo';
import { asOid } from '../../model/git/oid';
import { flattenMerges } from './flatten-merges';
import { catchUp, moveOnto } from './rescope';

/** `topic` has merged main, with `inMerge` written before the merge was committed. Then main has gone on. */
function merged(onMain: Files, inMerge: Files): TestRepo {
  const repo = TestRepo.init();
  repo.commit('base', { 'log.c': lines() });
  repo.git('branch', 'topic');
  repo.commit('main', onMain);
  repo.git('checkout', '-q', 'topic');
  repo.commit('logger', { 'log.c': lines({ 2: 'topic' }) });
  repo.tries(['merge', '-q', '--no-commit', 'main']);
  repo.commit('Take in main', inMerge);
  repo.git('checkout', '-q', 'main');
  repo.commit('later', { 'adc.c': 'adc\n' });
  repo.git('checkout', '-q', 'topic');
  return repo;
}

const edits = { 'log.c': lines({ 2: 'topic', 15: 'adapted' }), 'baud.h': 'baud\n' };
const keptSubject = 'Keep the changes made in "Take in main"';

test('a rebase without -r keeps what was edited in a merge, and says so', () => {
  const repo = merged({ 'uart.h': 'uart\n' }, edits);
  const author = repo.git('log', '-1', '--format=%an %ad');
  expect(run(repo, 'rebase', 'main').warnings.map(({ code }) => code)).toContain('merge-edits-kept');
  expect(repo.subjects('main..')).toEqual(['logger', keptSubject]);
  expect([repo.read('log.c'), repo.read('baud.h')]).toEqual(Object.values(edits));
  expect(repo.git('log', '-1', '--format=%an %ad')).toBe(author);
});

test.each([
  ['has no edits', {}],
  ['has only edits that the new base has too', { 'adc.c': 'adc\n' }],
])('a merge that %s leaves no commit', (_, inMerge) => {
  const repo = merged({ 'uart.h': 'uart\n' }, inMerge);
  run(repo, 'rebase', 'main');
  expect(repo.subjects('main..')).toEqual(['logger']);
});

test('in a file that conflicted, the conflict comes up again and the edits beside it are kept', () => {
  const repo = merged({ 'log.c': lines({ 2: 'main' }) }, { 'log.c': lines({ 2: 'both', 15: 'adapted' }) });
  expect(run(repo, 'rebase', 'main').conflicts).toMatchObject([{ path: 'log.c' }]);
  run(repo, 'rebase', '-X', 'theirs', 'main');
  expect(repo.read('log.c')).toBe(lines({ 2: 'topic', 15: 'adapted' }));
});

test('in the window, they also last through a new commit on the branch, a new base and the plan as text', async () => {
  const repo = merged({ 'uart.h': 'uart\n' }, edits);
  const session = await openSession(repo);
  const flat = await flattenMerges(session.repository, await planAfter(session, repo, 'main~2'));
  expect((await preview(session, flat)).finalChanges).toEqual([]);

  const caughtUp = await catchUp(session.repository, flat, asOid(repo.commit('more', { 'more.c': 'more\n' })));
  const plan = await moveOnto(session.repository, caughtUp, asOid(repo.id('main')));
  const text = await ask(session, 'plan.toTodo', { plan });
  const { finalChanges } = await apply(session, await ask(session, 'plan.fromTodo', { plan, text }));
  expect(finalChanges.map(({ path }) => path)).toEqual(['adc.c']);
  expect(repo.subjects('main..')).toEqual(['logger', keptSubject, 'more']);
});
