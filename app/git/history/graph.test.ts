import { expect, test } from 'vitest';
import { openSession } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';

test('a commit is drawn after its children, whatever their clocks said, and its lanes join up', async () => {
  const repo = TestRepo.init();
  const commit = (branch, time, from) =>
    `commit refs/heads/${branch}\ncommitter A <a@example.com> ${time} +0000\ndata 0\n${from ? `from refs/heads/${from}\n` : ''}`;
  repo.bytes(['fast-import', '--quiet'], {
    input: commit('main', 100) + commit('main', 900) + commit('slow', 200, 'main') + commit('main', 950),
  });
  const [main, slow, fork, root] = ['main', 'slow', 'main~', 'main~2'].map((name) => repo.id(name));
  const { nodes, lanes } = await (await openSession(repo)).graphs.get([main, slow], main, true);
  expect(nodes.map(({ oid }) => oid)).toEqual([main, slow, fork, root]);
  expect([lanes.at(1), lanes.at(2)]).toEqual([
    { lane: 1, incoming: [], outgoing: [1], through: [0] },
    { lane: 0, incoming: [0, 1], outgoing: [0], through: [] },
  ]);
});
