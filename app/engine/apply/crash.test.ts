import { cpSync, existsSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { busyChange, leftovers, restart, runWithFault } from '../../../e2e/faults/crash';
import { clean, undoLast } from '../../../e2e/repos/clean';
import { everything, filesUnder, run } from '../../../e2e/repos/command';
import { addHook } from '../../../e2e/repos/hook';
import { longRunMs, seeded } from '../../../e2e/repos/seeded';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { readJournal } from '../journal/journal';

// Process groups and SIGKILL are POSIX.
describe.skipIf(process.platform === 'win32')('a crash', () => {
  let change: ReturnType<typeof busyChange>;
  let verbs;
  beforeAll(async () => {
    change = busyChange();
    const rehearse = async (start, args) => ({ start, args, ...(await runWithFault(start.copy(), args)) });
    verbs = [await rehearse(change.old, change.apply), await rehearse(change.applied, ['undo'])];
    expect(verbs.map(({ code }) => code)).toEqual([0, 0]);
  });

  /** Restarts, and gives which of the two allowed states the repository is in. */
  async function expectWhole(repo, label): Promise<'old' | 'new'> {
    const said = await restart(repo);
    const isNew = repo.id('main') === change.applied.id('main');
    expect(everything(repo), `${label}: ${said}`).toEqual(isNew ? change.after : change.before);
    expect(leftovers(repo), label).toEqual([]);
    expect(readdirSync(tmpdir()).filter((name) => name.startsWith('respin-scratch'))).toEqual([]);
    const gitDir = join(repo.path, '.git');
    const journal = readJournal({ location: { workTree: repo.path, gitDir, commonDir: gitDir } });
    expect(journal[0]?.state === 'applied', label).toBe(isNew);
    expect(repo.git('for-each-ref', 'refs/respin') !== '', label).toBe(journal.length > 0);
    repo.git('fsck', '--strict');
    return isNew ? 'new' : 'old';
  }

  async function crashAt(pattern: string, verb = verbs[0]): Promise<TestRepo> {
    const repo = verb.start.copy();
    expect((await runWithFault(repo, verb.args, { kind: 'kill', path: pattern })).code).toBeNull();
    return repo;
  }

  test.each(['kill', 'ENOSPC'])(
    '%s at a write of apply or undo leaves all old or all new',
    async (kind) => {
      const all = verbs.flatMap((verb) => verb.writes.map((what, n) => ({ verb, what, at: n + 1 })));
      // The tests below stop at other writes: inside the transaction, among the files, and at the index.
      const isSampled = ({ what }, n) => (kind === 'kill' ? n % 31 === 8 : /^writeFile .*keep/.test(what));
      const chosen = all.filter((write, n) => process.env.RESPIN_RUNS || isSampled(write, n) || n === all.length - 2);
      const seen = new Set();
      for (const { verb, what, at } of chosen) {
        const repo = verb.start.copy();
        const { code, stderr } = await runWithFault(repo, verb.args, { kind, at });
        const label = `${verb.args[0]}, ${kind} at ${what}: ${stderr}`;
        if (kind === 'kill') expect(code, label).toBeNull();
        const state = await expectWhole(repo, label);
        const isChanged = (state === 'new') === (verb === verbs[0]);
        if (kind !== 'kill') expect(isChanged ? [0, 3] : [2], label).toContain(code);
        if (code) expect(stderr, label).toMatch(code === 3 ? /The history has changed/ : /Free some disk space/);
        seen.add(isChanged);
      }
      expect(seen.size).toBe(2);
      if (process.env.RESPIN_RUNS) console.log(`${kind}: ${chosen.length} writes`);
    },
    longRunMs,
  );

  test(
    'SIGKILL at any moment leaves all old or all new',
    async () => {
      const { seed, numRuns } = seeded(2);
      const moments = fc.sample(fc.tuple(fc.nat(1), fc.nat(1000), fc.nat(40)), {
        seed,
        numRuns: 10 * numRuns,
        unbiased: true,
      });
      const seen = {};
      let killed = 0;
      // A run that ends before its moment comes does not count.
      for (const [which, n, ms] of moments) {
        const { start, args, writes } = verbs[which];
        const repo = start.copy();
        const after = { write: 1 + (n % writes.length), ms };
        const { code } = await runWithFault(repo, args, { after });
        const outcome = `${args[0]} ${code === null ? 'killed' : 'ended'} ${await expectWhole(repo, JSON.stringify(after))}`;
        seen[outcome] = (seen[outcome] ?? 0) + 1;
        if (code === null && ++killed === numRuns) break;
      }
      expect(killed).toBe(numRuns);
      if (process.env.RESPIN_RUNS) console.log(seen);
    },
    longRunMs,
  );

  test.each([
    ['with every ref locked', '', 'old'],
    ['with one ref of three moved', 'mv .git/refs/heads/topic.lock .git/refs/heads/topic', 'new'],
  ])("inside Git's transaction, %s", async (_, halfway, state) => {
    const repo = change.old.copy();
    const script = `test $1 = prepared && grep -q refs/heads/main || exit 0\n${halfway}\nkill -9 -$RESPIN_GROUP`;
    addHook(repo, 'reference-transaction', script);
    expect((await runWithFault(repo, change.apply)).code).toBeNull();
    expect(leftovers(repo)).toContain(join('refs', 'heads', 'main.lock'));
    rmSync(join(repo.path, '.git', 'hooks'), { recursive: true });
    expect(await expectWhole(repo, '')).toBe(state);
  });

  test('keeps an IDE from committing the old files; a second crash, in the recovery, does no harm either', async () => {
    const repo = await crashAt('^rename adc.c');
    expect(repo.tries(['commit', '-am', 'from the IDE'])).toBe(false);
    expect((await runWithFault(repo, ['log'], { kind: 'kill', path: '^rename .git/index$' })).code).toBeNull();
    expect(run(repo, 'log').stderr).toMatch(/was interrupted. It has now been finished/);
    expect(await expectWhole(repo, '')).toBe('new');
    await undoLast(repo);
    expect(everything(repo)).toEqual(change.before);
  });

  test('leaves alone what the user has saved, staged and locked since', async () => {
    const repo = await crashAt('^rename adc.c');
    const lock = join(repo.path, '.git', 'index.lock');
    rmSync(lock);
    repo.write({ 'adc.c': 'staged since\n' });
    repo.git('add', 'adc.c');
    repo.write({ 'adc.c': 'saved since\n' });
    writeFileSync(lock, '');
    expect(await restart(repo)).toMatch(/cannot be finished yet. Another Git program/);
    expect(existsSync(lock)).toBe(true);
    rmSync(lock);
    expect(await restart(repo)).toMatch(/finished. Changed meanwhile, and left alone: adc.c\./);
    expect([repo.read('adc.c'), repo.git('show', ':adc.c')]).toEqual(['saved since\n', 'staged since']);
    expect(repo.read('main.c')).toBe(lines({ 10: 'staged', 20: 'unstaged' }));
  });

  test("is finished in a copy without touching the original, though the dead one's process id is in use again", async () => {
    const original = await crashAt('^rename .git/index$');
    const untouched = filesUnder(original.path, '');
    const copy = new TestRepo(tempFolder());
    cpSync(original.path, copy.path, { recursive: true, preserveTimestamps: true });
    const folder = join(copy.path, '.git', 'respin');
    const claim = readdirSync(folder).find((name) => name.startsWith('claim-'))!;
    const reused = join(folder, claim.replace(/\d+(-\d+)$/, `${process.ppid}$1`));
    writeFileSync(reused, readFileSync(join(folder, claim)));
    expect(await restart(copy)).toBeNull();
    utimesSync(reused, new Date(Date.now() - 600_000), new Date(Date.now() - 600_000));
    expect(await expectWhole(copy, '')).toBe('new');
    expect(filesUnder(original.path, '')).toEqual(untouched);
  });

  test('in one work tree is finished from another', async () => {
    const repo = change.old.copy();
    const linked = new TestRepo(tempFolder());
    repo.git('worktree', 'add', '-q', '--detach', linked.path);
    await runWithFault(repo, change.apply, { kind: 'kill', path: '^rename adc.c' });
    const there = filesUnder(linked.path);
    expect(await restart(linked)).toMatch(/finished\.$/);
    expect([everything(repo), filesUnder(linked.path)]).toEqual([change.after, there]);
  });

  test('of an undo is not followed by a second undo when the user tries again', async () => {
    const repo = change.applied.copy();
    expect((await clean(repo, [{ kind: 'remove', patterns: ['kept.c'] }])).status).toBe('ready');
    await runWithFault(repo, ['undo'], { kind: 'kill', path: '^rename .git/index$' });
    expect(run(repo, 'undo').stderr).toMatch(/The undo of .* has now been finished/);
    expect(everything(repo)).toEqual(change.after);
  });
});
