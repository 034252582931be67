import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ask } from '../../../../e2e/repos/ask';
import { inSession, undoLast } from '../../../../e2e/repos/clean';
import { everything, filesUnder, run } from '../../../../e2e/repos/command';
import { apply, openSession, planAfter, stepFor } from '../../../../e2e/repos/engine';
import { lines, TestRepo } from '../../../../e2e/repos/test-repo';
import { absorb } from '../../../hosts/cli/absorb';
import { setAction } from '../../../model/plan/edit';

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

async function absorbing(repo, change = (plan) => plan, all = false) {
  const session = await openSession(repo);
  const plan = change(await planAfter(session, repo, 'HEAD~2'));
  const work = await ask(session, 'changes.uncommitted', {
    branch: plan.scope.branch,
    absorbed: [],
    planned: null,
    all,
  });
  return { session, plan: (await ask(session, 'changes.absorb', { plan, work, skip: [] })).plan };
}

function gainAndDebug(staged) {
  const repo = TestRepo.init();
  repo.commit('base', { 'adc.c': lines() });
  repo.commit('gain', { 'adc.c': lines({ 1: 'gain', 9: 'rate' }) });
  repo.commit('debug', { 'adc.c': lines({ 1: 'gain', 9: 'rate', 20: 'debug' }) });
  repo.write({ 'adc.c': lines({ 1: 'gain', 9: 'rate', 20: 'debug', ...staged }) });
  repo.git('add', '.');
  return { repo, drop: (plan) => setAction(plan, [stepFor(repo, 'HEAD')], 'drop') };
}

test.each(['before', 'after'])('a drop %s absorbing into the same file leaves no edit behind', async (when) => {
  const { repo, drop } = gainAndDebug({ 1: 'fix' });
  const before = everything(repo);
  const { session, plan } = await absorbing(repo, when === 'before' ? drop : undefined);
  await apply(session, drop(plan));
  expect([repo.status(), repo.read('adc.c')]).toEqual(['', lines({ 1: 'fix', 9: 'rate' })]);
  await undoLast(repo);
  expect(everything(repo)).toEqual(before);
});

test('work that was absorbed into a commit does not go when that commit is dropped', async () => {
  const { repo, drop } = gainAndDebug({ 20: 'fix' });
  const { session, plan } = await absorbing(repo);
  await expect(apply(session, drop(plan))).rejects.toMatchObject({ code: 'local-work' });
});

test('a fix that was stashed since is not taken back by what is left on disk', async () => {
  const { repo } = gainAndDebug({ 1: 'fix' });
  const { session, plan } = await absorbing(repo);
  repo.git('stash', '-q');
  repo.write({ 'adc.c': lines({ 1: 'gain', 9: 'rate', 14: 'later', 20: 'debug' }) });
  await apply(session, plan);
  expect([repo.status(), repo.read('adc.c')]).toEqual([
    ' M adc.c',
    lines({ 1: 'fix', 9: 'rate', 14: 'later', 20: 'debug' }),
  ]);
});

test('an unstaged fix goes in beside staged ones, and what no commit takes stays staged', async () => {
  const { repo } = gainAndDebug({ 1: 'first try', 14: 'staged' });
  const final = { 1: 'fix', 9: 'unstaged', 20: 'debug' };
  repo.write({ 'adc.c': lines({ ...final, 14: 'staged' }) });
  const { session, plan } = await absorbing(repo, undefined, true);
  await apply(session, plan);
  expect([repo.status(), `${repo.git('show', 'HEAD:adc.c')}\n`]).toEqual(['M  adc.c', lines(final)]);
});

test('a staged change that went into a file which a rule removes is staged no longer', async () => {
  const { repo } = gainAndDebug({ 1: 'fix' });
  const before = everything(repo);
  const { session, plan } = await absorbing(repo);
  await apply(session, { ...plan, rules: [{ kind: 'remove', patterns: ['adc.c'] }] });
  expect([repo.status(), repo.read('adc.c')]).toEqual(['?? adc.c', lines({ 1: 'fix', 9: 'rate', 20: 'debug' })]);
  await undoLast(repo);
  expect(everything(repo)).toEqual(before);
});

test.each([
  ['history', {}, ''],
  ['change-over', {}, ''],
  ['history', { 14: 'no commit takes this' }, 'M  adc.c'],
] as const)('an absorbed file keeps its bytes beside line endings by %s, with %j', async (way, more, status) => {
  const crlf = (edits) => ({ 'adc.c': lines(edits).replaceAll('\n', '\r\n') });
  const repo = TestRepo.init();
  for (const edits of [{}, { 1: 'gain' }, { 1: 'gain', 20: 'debug' }]) repo.commit('change', crlf(edits));
  repo.write(crlf({ 1: 'fix', 20: 'debug', ...more }));
  repo.git('add', '.');
  const [before, bytes] = [everything(repo), repo.read('adc.c')];
  const { session, plan } = await absorbing(repo);
  await apply(session, { ...plan, rules: [{ kind: 'line-endings', way, lines: ['* text=auto'] }] });
  expect([repo.status(), repo.read('adc.c')]).toEqual([status, bytes]);
  expect(`${repo.git('show', 'HEAD:adc.c')}\n`).toBe(lines({ 1: 'fix', 20: 'debug' }));
  await undoLast(repo);
  expect(everything(repo)).toEqual(before);
  run(repo, 'redo');
  expect([repo.status(), repo.read('adc.c')]).toEqual([status, bytes]);
});

test('a branch in the middle of the stack follows', () => {
  const { repo } = gainAndDebug({ 1: 'fix' });
  repo.git('branch', 'driver', 'HEAD~');
  run(repo, 'absorb', 'HEAD~2');
  expect([repo.id('driver'), repo.status()]).toEqual([repo.id('HEAD~'), '']);
});
