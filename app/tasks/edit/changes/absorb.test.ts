import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inSession } from '../../../../e2e/repos/clean';
import { everything, filesUnder, run } from '../../../../e2e/repos/command';
import { lines, TestRepo } from '../../../../e2e/repos/test-repo';
import { absorb } from '../../../hosts/cli/absorb';

const hasPeer = TestRepo.init().tries(['absorb', '--version']);
// Near a few places, or in most cases no hunk would meet an earlier one, and the case would be thrown away.
const at = fc.constantFrom(0, 1, 9, 10, 11, 19);
const edit = fc.record({ file: fc.constantFrom('a.c', 'b.c'), at, removed: fc.nat(2), added: fc.nat(2) });

test.skipIf(!hasPeer)(
  'each hunk that git absorb --and-rebase places goes into the same commit',
  async () => {
    let placed = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), { minLength: 3, maxLength: 5 }),
        async (rounds) => {
          const repo = TestRepo.init();
          repo.commit('base', { 'a.c': lines(), 'b.c': lines() });
          repo.git('branch', 'upstream');
          let unique = 0;
          rounds.forEach((edits, n) => {
            for (const { file, at, removed, added } of edits) {
              const fresh = Array.from({ length: added }, () => `new ${unique++}`);
              const text = repo.read(file).split('\n').slice(0, -1);
              repo.write({ [file]: `${text.toSpliced(at, removed, ...fresh).join('\n')}\n` });
            }
            if (n < rounds.length - 1) repo.commit(`commit ${n}`, { [`${n}.txt`]: '' });
          });
          repo.git('add', '-A');
          const [peer, files] = [repo.copy(), filesUnder(repo.path)];
          peer.git('config', 'rebase.autoStash', 'true');
          const finished = peer.tries(['absorb', '--force', '--base', 'upstream', '--and-rebase'], {
            GIT_SEQUENCE_EDITOR: 'true',
          });
          fc.pre(finished && !peer.status().includes('UU'));

          // It leaves some hunks that Respin places, so only those that it took stay staged.
          const taken = ['a.c', 'b.c'].map((name) => [
            name,
            repo.bytes(['hash-object', '-w', '--stdin'], { input: peer.bytes(['show', `HEAD:${name}`]) }),
          ]);
          for (const [name, id] of taken)
            repo.git('update-index', '--cacheinfo', `100644,${id.toString().trim()},${name}`);
          fc.pre(!repo.tries(['diff', '--cached', '--quiet']));
          const answer = await inSession(repo, (session) => absorb(session, 'upstream', {}));
          expect(answer.status, answer.error?.message).toMatch(/^(applied|unchanged)$/);
          expect(repo.git('log', '--format=%T %s')).toBe(peer.git('log', '--format=%T %s'));
          expect(filesUnder(repo.path)).toEqual(files);
          if (answer.status === 'applied') placed++;
        },
      ),
      {
        seed: Number(process.env.RESPIN_SEED ?? 3),
        numRuns: Number(process.env.RESPIN_RUNS ?? 10),
        endOnFailure: true,
      },
    );
    expect(placed).toBeGreaterThan(2);
  },
  3_600_000,
);

function twoCommits() {
  const repo = TestRepo.init();
  repo.commit('base', { 'old.c': lines() });
  repo.commit('top', { 'old.c': lines({ 1: 'top' }) });
  repo.commit('bottom', { 'old.c': null, 'new.c': lines({ 1: 'top', 20: 'bottom' }) });
  return repo;
}

test('with nothing staged it takes all changes, across a rename, and leaves what no commit changed', () => {
  const repo = twoCommits();
  repo.write({ 'new.c': lines({ 1: 'TOP', 10: 'loose', 20: 'BOTTOM' }), 'untracked.c': '' });
  const [before, files] = [everything(repo), filesUnder(repo.path)];
  expect(run(repo, 'absorb', 'HEAD~2')).toMatchObject({
    status: 'applied',
    hunks: [{ line: 1 }, { line: 10, commit: null }, { line: 20 }],
  });
  expect(`${repo.git('show', 'HEAD~:old.c')}\n`).toBe(lines({ 1: 'TOP' }));
  expect(`${repo.git('show', 'HEAD:new.c')}\n`).toBe(lines({ 1: 'TOP', 20: 'BOTTOM' }));
  expect([filesUnder(repo.path), repo.status()]).toEqual([files, ' M new.c\n?? untracked.c']);
  run(repo, 'undo');
  expect(everything(repo)).toEqual(before);
});

test('it takes only what is staged, and undo stages that again and leaves the disk alone', () => {
  const repo = twoCommits();
  repo.write({ 'new.c': lines({ 1: 'TOP', 20: 'bottom' }) });
  repo.git('add', '.');
  repo.write({ 'new.c': lines({ 1: 'TOP', 20: 'unstaged' }) });
  run(repo, 'absorb', 'HEAD~2');
  expect([`${repo.git('show', 'HEAD:new.c')}\n`, repo.status()]).toEqual([
    lines({ 1: 'TOP', 20: 'bottom' }),
    ' M new.c',
  ]);
  repo.write({ 'new.c': 'rewritten since\n' });
  run(repo, 'undo');
  expect([`${repo.git('show', ':new.c')}\n`, repo.read('new.c')]).toEqual([
    lines({ 1: 'TOP', 20: 'bottom' }),
    'rewritten since\n',
  ]);
});
