import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';

/** Each commit of the topic edits one more line of f. */
function rebaseOf(commits, upstreamChange) {
  const repo = TestRepo.init();
  const commit = (branch, files, from) =>
    `commit refs/heads/${branch}\ncommitter A <a@example.com> 1 +0000\ndata 0\n${from ? `from refs/heads/${from}\n` : ''}${files}`;
  const put = (path, text) => `M 644 inline ${path}\ndata ${text.length}\n${text}\n`;
  const edited = (count) =>
    lines(Object.fromEntries(Array.from({ length: count }, (_, n) => [10 + 2 * n, `edit ${n}`])), 200);
  const steps = Array.from({ length: commits }, (_, n) => commit('topic', put('f', edited(n + 1)), n ? null : 'main'));
  repo.bytes(['fast-import', '--quiet'], {
    input: [commit('main', put('f', edited(0))), ...steps, commit('main', upstreamChange(put))].join(''),
  });
  repo.git('checkout', '-qf', 'topic');

  const [oracle, trace] = [repo.copy(), join(tempFolder(), 'trace')];
  oracle.git('rebase', '-q', 'main');
  expect(repo.respin(['rebase', 'main'], { GIT_TRACE: trace }).code).toBe(0);
  expect(repo.git('log', '--format=%T')).toBe(oracle.git('log', '--format=%T'));
  return readFileSync(trace, 'utf8').match(/built-in: git merge-tree/g).length;
}

test.each([
  ['changed the same file', (put) => put('f', lines({ 2: 'upstream', 4: 'too' }, 200))],
  ['renamed and changed it', (put) => `D f\n${put('g', lines({ 2: 'upstream' }, 200))}`],
])("onto a base that %s, the trees are Git's, from a few processes and not one per commit", (_, change) => {
  expect(rebaseOf(40, change)).toBeLessThanOrEqual(6);
});

/** A topic of merged side branches. Every commit, and the new base, edits its own line of f. */
function processesForMerges(merges) {
  const repo = TestRepo.init();
  const edits = {};
  const edit = (line, text) => ({ f: lines({ ...edits, [line]: text }, 200) });
  const base = repo.commit('base', edit(1, 'base'));
  edits[1] = 'base';
  repo.commit('upstream', edit(4, 'upstream'));
  repo.git('checkout', '-qb', 'topic', base);
  for (let n = 0; n < merges; n++) {
    const [left, right] = [10 + 8 * n, 14 + 8 * n];
    repo.git('checkout', '-qB', 'side');
    repo.commit(`right ${n}`, edit(right, 'right'));
    repo.git('checkout', '-q', 'topic');
    repo.commit(`left ${n}`, edit(left, 'left'));
    repo.git('merge', '-q', '--no-edit', 'side');
    Object.assign(edits, { [left]: 'left', [right]: 'right' });
  }
  const [oracle, trace] = [repo.copy(), join(tempFolder(), 'trace')];
  oracle.git('rebase', '-q', '--rebase-merges', 'main');
  expect(repo.respin(['rebase', '--rebase-merges', 'main'], { GIT_TRACE: trace }).code).toBe(0);
  expect(repo.git('log', '--topo-order', '--format=%T')).toBe(oracle.git('log', '--topo-order', '--format=%T'));
  return readFileSync(trace, 'utf8').match(/built-in: git /g).length;
}

test('among merges, each content merge takes one Git process: two commits, and the merge before and after', () => {
  expect(processesForMerges(8) - processesForMerges(2)).toBeLessThanOrEqual(6 * 4);
});
