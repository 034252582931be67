import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { busyChange, leftovers, restart, runWithFault } from '../../../e2e/faults/crash';
import { inSession, undoLast } from '../../../e2e/repos/clean';
import { everything, run } from '../../../e2e/repos/command';
import { dropLast } from '../../../e2e/repos/drop';
import { openSession } from '../../../e2e/repos/engine';
import { addHook } from '../../../e2e/repos/hook';
import { longRunMs } from '../../../e2e/repos/seeded';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { problemOf } from '../../model/refusals/refusal';
import { loadPlan } from '../plans/saved';
import { applyPlan } from './apply';
import { perform } from './transaction';
import { reverse } from './undo';

describe.skipIf(process.platform === 'win32')('while Apply runs', () => {
  let change: ReturnType<typeof busyChange>;
  beforeAll(() => void (change = busyChange()));

  /** Previews once, and gives a way to try Apply, with something happening just before the refs move. */
  async function previewed(session) {
    const { store } = session.repository;
    const plan = await loadPlan(store, change.apply[1]);
    const outcome = await session.preview(plan);
    const persist = store.persist.bind(store);
    return async (meanwhile = () => undefined) => {
      store.persist = async (...args) => (await persist(...args), meanwhile());
      return applyPlan(session.repository, await session.snapshot(), plan, outcome);
    };
  }

  const applyHere = (repo, meanwhile?) => inSession(repo, async (session) => (await previewed(session))(meanwhile));

  function expectState(repo, state) {
    expect(everything(repo)).toEqual(state);
    expect(leftovers(repo)).toEqual([]);
  }

  test.each([
    ['another program holds a file open', { kind: 'EBUSY', path: '^open adc.c' }, /adc.c cannot .*\nClose the program/],
    ['a folder is read-only', { kind: 'EACCES', path: '^access extra' }, /extra.c cannot .*\nMake sure that you may/],
    [
      'the disk fills as the index is locked',
      { kind: 'ENOSPC', path: '^(link|writeFile) .git/index.lock$' },
      /Free some disk/,
    ],
  ])('%s: nothing changes', async (_, fault, message) => {
    const repo = change.old.copy();
    expect(await runWithFault(repo, change.apply, fault)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
    expectState(repo, change.before);
  });

  test('a file is taken hold of at the last moment: the rest follows now, and that file next time', async () => {
    const repo = change.old.copy();
    const fault = { kind: 'EBUSY', path: '^rename adc.c' };
    const { code, stdout, stderr } = await runWithFault(repo, [...change.apply, '--json'], fault);
    expect(stderr).toMatch(/The history has changed.*adc.c cannot be written/);
    const { status, refs } = JSON.parse(stdout);
    expect([code, status, refs.length]).toEqual([3, 'unfinished', 3]);
    for (const { name, to } of refs) expect(repo.id(name)).toBe(to);
    expect(repo.status().split('\n').sort()).toEqual([...change.applied.status().split('\n'), ' M adc.c'].sort());
    expect(await restart(repo)).toMatch(/finished\.$/);
    expectState(repo, change.after);
  });

  test('the IDE saves, stages, switches branch or commits: nothing changes', async () => {
    const repo = change.old.copy();
    const tryApply = await previewed(await openSession(repo));
    const adc = repo.read('adc.c');
    for (const [code, act, takeBack] of [
      ['local-work', () => repo.write({ 'adc.c': 'saved just now\n' }), () => repo.write({ 'adc.c': adc })],
      ['local-work', () => repo.git('add', 'main.c')],
      ['ref-moved', () => repo.git('checkout', '-qb', 'other'), () => repo.git('checkout', '-q', 'main')],
      ['ref-moved', () => repo.git('commit', '-qm', 'just now')],
    ] as const) {
      let acted;
      await expect(
        tryApply(() => void (act(), (acted = everything(repo)))),
        String(act),
      ).rejects.toMatchObject({ code });
      expectState(repo, acted);
      takeBack?.();
    }
  });

  test('git gc prunes just before refs lead to the new commits, and post-rewrite fails: the change stands', async () => {
    const repo = change.old.copy();
    addHook(repo, 'post-rewrite', 'echo no server >&2; exit 1');
    const { notices } = await applyHere(repo, () => void repo.git('gc', '-q', '--prune=now'));
    expect(notices).toEqual([expect.stringMatching(/is applied, but .* no server/)]);
    expectState(repo, change.after);
    repo.git('fsck', '--strict');
    repo.git('gc', '-q', '--prune=now');
    await undoLast(repo);
    expectState(repo, change.before);
  });

  test('a second Respin applies the same plan, and a virus scanner holds a new file for a moment: one of them wins', async () => {
    const repo = change.old.copy();
    const scanner = { kind: 'EPERM', path: '^rename .git/respin/pending', times: 2 };
    const endings = await Promise.all([0, 1].map(() => runWithFault(repo, change.apply, scanner)));
    expect(endings.flatMap(({ writes }) => writes.filter((what) => what.match(scanner.path)))).toHaveLength(3);
    expect(endings.map(({ code }) => code).sort()).toEqual([0, 2]);
    expect(endings.find(({ code }) => code)!.stderr).toMatch(/Another Respin|has moved/);
    expectState(repo, change.after);
  });

  test('a hook rejects the refs, Git alone is killed, a filter or the signer fails: nothing changes', async () => {
    const repo = change.old.copy();
    const tryApply = await previewed(await openSession(repo));
    const set = (text) => appendFileSync(repo.gitPath('config'), text);
    repo.write({ '.git/info/attributes': 'old.c filter=broken\n' });
    // Each stops Apply earlier than the one before.
    for (const [said, prepare] of [
      [/aborted by/, () => addHook(repo, 'reference-transaction', '! grep -q refs/heads/main')],
      [/SIGKILL/, () => addHook(repo, 'reference-transaction', '! grep -q refs/heads/main || kill -9 $PPID')],
      [/filter broken failed/, () => set('[filter "broken"]\nsmudge = false\nrequired = true\n')],
      [/signing failed/, () => set('[commit]\ngpgSign = true\n[gpg]\nprogram = false\n')],
    ] as const) {
      prepare();
      await expect(tryApply()).rejects.toMatchObject({ name: 'Refusal', message: expect.stringMatching(said) });
      expectState(repo, change.before);
      expect(repo.git('for-each-ref', 'refs/respin')).toBe('');
    }
  });

  /** Mounting needs root on Linux. */
  function smallDisk(skip): string {
    const folder = tempFolder();
    if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=2m', 'tmpfs', folder]).status !== 0) skip();
    onTestFinished(() => void spawnSync('umount', [folder]));
    return folder;
  }

  test(
    'a real disk fills up, or turns read-only',
    async ({ skip }) => {
      const disk = smallDisk(skip);
      const repo = new TestRepo(join(disk, 'project'));
      const seen = new Set();
      for (let pages = 0; !seen.has('new'); pages += process.env.RESPIN_RUNS ? 1 : 40) {
        rmSync(repo.path, { recursive: true, force: true });
        cpSync(change.old.path, repo.path, { recursive: true });
        writeFileSync(join(disk, 'spare'), Buffer.alloc(pages * 4096, 1));
        expect(() => writeFileSync(join(disk, 'filler'), Buffer.alloc(4 << 20, 1))).toThrow(/ENOSPC/);
        rmSync(join(disk, 'spare'));
        const problem = await applyHere(repo).then(() => null, problemOf);
        rmSync(join(disk, 'filler'));
        if (problem) expect(problem.cure, problem.message).toMatch(/Free some disk space/);
        await restart(repo);
        expectState(repo, problem && problem.code !== 'unfinished' ? change.before : change.after);
        repo.git('fsck', '--strict');
        seen.add(problem ? 'refused' : 'new');
      }
      expect(seen.size).toBe(2);

      expect(spawnSync('mount', ['-o', 'remount,ro', disk]).status).toBe(0);
      expect(await undoLast(repo).catch(problemOf)).toMatchObject({ code: 'file-system' });
      const dryRun = inSession(repo, ({ repository }) => reverse(repository, 1, 'undo', true));
      expect(await dryRun.catch(problemOf)).toMatchObject({ cure: expect.stringMatching(/can be written to/) });
      expectState(repo, change.after);
    },
    longRunMs,
  );

  test('a linked work tree lies on another disk than its Git folder', async ({ skip }) => {
    const linked = new TestRepo(join(smallDisk(skip), 'linked'));
    change.old.copy().git('worktree', 'add', '-q', '-b', 'linked', linked.path, 'main~');
    await dropLast(linked);
    expect([linked.read('adc.c'), linked.read('lib/old.c'), linked.status()]).toEqual([lines(), 'old\n', '']);
  });
});

test('no merge driver gets to throw away an uncommitted edit', async () => {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': lines() });
  repo.commit('dropped', { 'main.c': lines({ 1: 'dropped' }) });
  repo.git('config', 'merge.ours.driver', 'true');
  repo.write({ '.git/info/attributes': 'main.c merge=ours\n', 'main.c': lines({ 1: 'dropped', 20: 'mine' }) });
  await dropLast(repo);
  expect(repo.read('main.c')).toBe(lines({ 20: 'mine' }));
});

test('absorbed work comes back after the project was renamed, and only where its branch is checked out', async () => {
  const first = TestRepo.init();
  first.commit('base', { 'main.c': lines() });
  first.commit('edit', { 'main.c': lines({ 5: 'edit' }) });
  first.write({ 'main.c': lines({ 5: 'mine' }) });
  const before = everything(first);
  expect(run(first, 'absorb', 'HEAD~', '--yes').status).toBe('applied');
  const repo = new TestRepo(join(tempFolder(), 'renamed'));
  renameSync(first.path, repo.path);

  repo.git('checkout', '-q', '--detach', 'HEAD~');
  await expect(undoLast(repo)).rejects.toMatchObject({ code: 'not-checked-out' });
  repo.git('checkout', '-q', 'main');
  await undoLast(repo);
  expect(everything(repo)).toEqual(before);
});

test('a change of one setting, and its undo, leave alone the values that the user has set', async () => {
  const repo = TestRepo.init();
  const { repository } = await openSession(repo);
  const key = 'blame.ignoreRevsFile';
  const values = () => readFileSync(join(repo.path, '.git', 'config'), 'utf8').match(/(?<=ignoreRevsFile = ).*/g);
  await perform(repository, 'Set it', { effects: [{ kind: 'config', key, from: null, to: 'by-respin' }] });
  repo.git('config', '--add', key, 'by-the-user');
  expect(values()).toEqual(['by-respin', 'by-the-user']);
  await undoLast(repo);
  expect(values()).toEqual(['by-the-user']);
});
