import { expect, test } from 'vitest';
import { openSession } from '../../../../e2e/repos/engine';
import { TestRepo } from '../../../../e2e/repos/test-repo';
import { reverse } from '../../../engine/apply/undo';
import type { BranchRequest } from '../../../model/combine/branch-request';
import { asOid } from '../../../model/git/oid';
import { makeChange, previewChange } from './change';
import { findLost, wayBack } from './lost';

const [main, topic] = ['refs/heads/main', 'refs/heads/topic'];

async function setUp() {
  const repo = TestRepo.init();
  const first = asOid(repo.commit('Start', { 'main.c': 'one\n' }));
  repo.git('switch', '-qc', 'topic');
  const own = asOid(repo.commit('Feature', { 'feature.c': 'feature\n' }));
  repo.git('switch', '-q', 'main');
  repo.commit('Later', { 'main.c': 'two\n' });
  repo.git('config', 'branch.main.remote', 'origin');
  return { repo, first, own, session: await openSession(repo) };
}

test('each change does what Git does, and undo takes it back', async () => {
  const { repo, first, own, session } = await setUp();
  repo.write({ 'notes.txt': 'mine\n' });
  const state = (at: TestRepo) => [
    at.refs(),
    at.git('status', '--porcelain', '--branch'),
    at.git('ls-files', '-s'),
    at.git('config', '--local', '--list').split('\n').sort(),
  ];
  const before = state(repo);
  const cases: [BranchRequest, string][] = [
    [{ kind: 'create', name: 'fix', at: first, switchTo: true }, `switch -c fix ${first}`],
    [{ kind: 'rename', ref: main, name: 'trunk' }, 'branch -m main trunk'],
    [{ kind: 'switch', ref: topic }, 'switch topic'],
    [{ kind: 'delete', ref: topic, at: own }, 'branch -D topic'],
    [{ kind: 'tag', name: 'v1', at: first, message: '', signed: false }, `tag v1 ${first}`],
    [{ kind: 'try', at: first }, `switch --detach ${first}`],
  ];
  for (const [request, command] of cases) {
    const oracle = repo.copy();
    oracle.git(...command.split(' '));
    const { operation } = await makeChange(session, request);
    expect(state(repo), command).toEqual(state(oracle));
    await reverse(session.repository, operation.id, 'undo');
    expect(state(repo), command).toEqual(before);
  }
});

test('bad names, local work and unmerged commits are named', async () => {
  const { repo, first, own, session } = await setUp();
  const code = (request: BranchRequest) => makeChange(session, request).catch(({ code }) => code);
  const create = (name: string) => code({ kind: 'create', name, at: first, switchTo: false });
  expect([await create('a b'), await create('Topic'), await create('topic/x')]).toEqual([
    'bad-name',
    'name-taken',
    'name-taken',
  ]);
  expect(await code({ kind: 'delete', ref: topic, at: first })).toBe('ref-moved');
  expect((await previewChange(session, { kind: 'delete', ref: topic, at: own })).warnings).toMatchObject([
    { harm: true },
  ]);
  repo.write({ 'feature.c': 'mine\n' });
  await expect(makeChange(session, { kind: 'switch', ref: topic })).rejects.toThrow(/feature\.c/);
  expect(repo.read('feature.c')).toBe('mine\n');
});

test('commits on no branch are found, and the way back is known', async () => {
  const { repo, first, session } = await setUp();
  repo.git('reset', '-q', '--hard', 'HEAD^');
  await makeChange(session, { kind: 'switch', ref: topic });
  await makeChange(session, { kind: 'try', at: first });
  repo.commit('Experiment', { 'try.c': 'try\n' });
  expect(await wayBack(session)).toBe(topic);
  expect(await findLost(session)).toMatchObject([{ subject: 'Experiment', isCheckedOut: true }, { subject: 'Later' }]);
  expect((await previewChange(session, { kind: 'switch', ref: topic })).warnings).toMatchObject([{ code: 'unmerged' }]);
});
