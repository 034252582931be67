import { expect, test } from 'vitest';
import { apply, openSession } from '../../../e2e/repos/engine';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import { emptyPlan } from '../../engine/plans/create';
import { asOid } from '../../model/git/oid';
import { findStranded, planGraft } from './graft';

const [main, topic] = ['refs/heads/main', 'refs/heads/topic'];

//  Start - Tune - Later   main
//             \
//              Feature - Rebuild   topic
function forked(): TestRepo {
  const repo = TestRepo.init();
  const crlf = (changed = {}) => lines(changed).replaceAll('\n', '\r\n');
  repo.commit('Start', { 'main.c': crlf(), 'build/main.o': '1' });
  repo.commit('Tune', { 'main.c': crlf({ 1: 'tuned' }), 'build/main.o': '2' });
  repo.git('switch', '-qc', 'topic');
  repo.commit('Feature', { 'main.c': crlf({ 1: 'tuned', 9: 'feature' }), 'build/main.o': '3', 'build/new.o': '3' });
  repo.commit('Rebuild', { 'build/main.o': '4' });
  repo.git('switch', '-q', 'main');
  repo.commit('Later', { 'later.c': 'later\n' });
  return repo;
}

test('a branch comes across a clean-up without its junk', async () => {
  const repo = forked();
  const session = await openSession(repo);
  expect(await findStranded(session, main, {})).toEqual([]);
  const plan = emptyPlan(main, asOid(repo.id('main')));
  plan.scope.stay = [topic];
  plan.rules = [
    { kind: 'remove', patterns: ['build/'] },
    { kind: 'line-endings', way: 'history', lines: ['* text=auto'] },
    { kind: 'move', from: 'main.c', to: 'src/main.c' },
  ];
  await apply(session, plan);
  const cleaned = repo.id('main');

  const { moves, warnings } = await apply(session, await planGraft(session, main, topic, {}));
  expect([moves.map(({ name }) => name), warnings.map(({ code }) => code)]).toEqual([
    [topic],
    ['other-author', 'becomes-empty'],
  ]);
  expect([repo.subjects('main..topic'), repo.id('topic^'), repo.id('main')]).toEqual([
    ['Feature'],
    repo.id('main^'),
    cleaned,
  ]);
  expect(repo.git('ls-tree', '-r', '--name-only', 'topic')).toBe('.gitattributes\nsrc/main.c');
  expect(repo.git('show', 'topic:src/main.c')).toBe(lines({ 1: 'tuned', 9: 'feature' }).trimEnd());
  expect(await findStranded(session, main, {})).toEqual([]);
});

test('after a rewrite by Git itself, it gives what git rebase --onto gives', async () => {
  const repo = forked();
  repo.bytes(['rebase', '--root', '-x', 'echo x > LICENSE && git add LICENSE && git commit -q --amend --no-edit']);
  const oracle = repo.copy();
  oracle.git('rebase', '--onto', 'main^', 'topic~2', 'topic');
  const session = await openSession(repo);
  await apply(session, await planGraft(session, main, topic, {}));
  expect(repo.git('log', '--format=%T %an %ad %s', 'topic')).toBe(oracle.git('log', '--format=%T %an %ad %s', 'topic'));
});

test('a cherry-pick from a branch is no rewrite beneath it', async () => {
  const repo = forked();
  repo.git('switch', '-q', 'topic');
  repo.commit('Fix', { 'fix.c': 'fix\n' });
  repo.git('switch', '-q', 'main');
  repo.git('cherry-pick', 'topic');
  expect(await findStranded(await openSession(repo), main, {})).toEqual([]);
});

test('a reworded commit is recognised, and a commit of the same second is not taken for one', async () => {
  const repo = forked();
  const date = `--date=${repo.git('log', '-1', '--format=%at', 'topic~1')}`;
  repo.git('commit', '--amend', '--no-edit', date);
  const session = await openSession(repo);
  expect(await findStranded(session, main, {})).toEqual([]);

  repo.git('reset', '-q', '--hard', 'main^');
  repo.git('commit', '--amend', '-m', 'Tune the filter');
  await apply(session, await planGraft(session, main, topic, {}));
  expect(repo.subjects('topic')).toEqual(['Start', 'Tune the filter', 'Feature', 'Rebuild']);
});

test('a commit that was amended after the rewrite copied it is not left behind in silence', async () => {
  const repo = forked();
  repo.bytes(['rebase', '--root', '-x', 'echo x > LICENSE && git add LICENSE && git commit -q --amend --no-edit']);
  repo.git('switch', '-qC', 'topic', 'topic~2');
  repo.write({ 'amendment.c': 'only here\n' });
  repo.git('add', '.');
  repo.git('commit', '-q', '--amend', '--no-edit');
  repo.commit('Feature', { 'feature.c': '' });
  const session = await openSession(repo);
  const { warnings } = (await session.preview(await planGraft(session, main, topic, {}))).preview;
  expect(warnings.filter(({ harm }) => harm)).toMatchObject([{ message: expect.stringContaining('"Tune"') }]);
});

test('a branch comes across a clean-up whose lines for .gitignore followed a move', async () => {
  const repo = forked();
  const session = await openSession(repo);
  const plan = emptyPlan(main, asOid(repo.id('main')));
  plan.scope.stay = [topic];
  plan.rules = [
    { kind: 'remove', patterns: ['/build/new.o'] },
    { kind: 'ignore', lines: ['/build/*.lst'] },
    { kind: 'move', from: 'build', to: 'out' },
  ];
  await apply(session, plan);
  await apply(session, await planGraft(session, main, topic, {}));
  expect([repo.subjects('main..topic'), repo.git('show', 'topic:.gitignore')]).toEqual([
    ['Feature', 'Rebuild'],
    '/out/new.o\n/out/*.lst',
  ]);
});
