import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { restart, runWithFault } from '../../../e2e/faults/crash';
import { clean, filesOf, undoLast } from '../../../e2e/repos/clean';
import { everything, filesUnder, fileWith, run } from '../../../e2e/repos/command';
import { addHook } from '../../../e2e/repos/hook';
import { catchUpIn, publishTicked, review } from '../../../e2e/repos/share';
import { cloneOf, crlf, pathsEver, removal, team } from '../../../e2e/repos/team';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import { teamProfileName } from '../../model/cleanup/types';
import type { Rule } from '../../model/rules/schema';

const toLf: Rule = { kind: 'line-endings', way: 'history', lines: ['* text=auto'] };
const secret: Rule & { kind: 'replace' } = {
  kind: 'replace',
  list: [{ how: 'literal', find: 'hunter2secret', with: '***REMOVED***' }],
  in: 'files',
  keepOnDisk: true,
};

function teamWith(files) {
  const { server, ann, bob } = team();
  ann.commit('Add more', files);
  ann.git('push', '-q', 'origin', 'main');
  bob.git('pull', '-q');
  return { server, ann, bob };
}

const stagedText = (repo: TestRepo, path: string): string => repo.bytes(['show', `:${path}`]).toString();

test.each(['clean-up', 'catch-up'])(
  'edits of a file that moves and is converted keep their bytes in a %s',
  async (way) => {
    const { ann, bob } = teamWith({ 'src/pwm.c': crlf({ 2: 'pwm' }), 'src/spi.c': crlf({ 2: 'spi' }) });
    const rules: Rule[] = [{ kind: 'move', from: 'src', to: 'firmware' }, toLf];
    bob.write({ 'src/pwm.c': crlf({ 2: 'pwm', 9: 'staged' }) });
    bob.git('add', 'src');
    const edited = crlf({ 2: 'pwm', 9: 'staged', 15: 'unstaged' });
    bob.write({ 'src/pwm.c': edited });
    const [before, files, staged] = [everything(bob), filesUnder(bob.path), bob.id(':src/pwm.c')];
    await clean(way === 'clean-up' ? bob : ann, rules);
    if (way === 'catch-up') {
      await publishTicked(ann);
      await catchUpIn(bob);
    }
    expect(filesUnder(bob.path)).toMatchObject({ 'firmware/pwm.c': edited, 'firmware/spi.c': crlf({ 2: 'spi' }) });
    expect([stagedText(bob, 'firmware/pwm.c'), bob.status()]).toEqual([
      lines({ 2: 'pwm', 9: 'staged' }),
      'MM firmware/pwm.c',
    ]);
    await undoLast(bob);
    expect([filesUnder(bob.path), bob.id(':src/pwm.c')]).toEqual([files, staged]);
    if (way === 'clean-up') expect(everything(bob)).toEqual(before);
  },
);

test('a file that moved, lost a secret and got LF in one rewrite keeps the commits of a colleague', async () => {
  const { ann, bob } = teamWith({ 'net/wifi.cpp': crlf({ 2: 'key = hunter2secret' }) });
  bob.commit('Mine', { 'net/wifi.cpp': crlf({ 2: 'key = hunter2secret', 9: 'mine' }), 'mine.cpp': crlf() });
  await clean(ann, [{ kind: 'move', from: 'net', to: 'radio' }, secret, toLf]);
  await publishTicked(ann);
  await catchUpIn(bob);
  expect(stagedText(bob, 'radio/wifi.cpp')).toBe(lines({ 2: 'key = ***REMOVED***', 9: 'mine' }));
  expect([stagedText(bob, 'mine.cpp'), bob.status()]).toEqual([lines(), '']);
});

test('moved files of one name that differ in a word are not taken for each other', async () => {
  const { ann, bob } = teamWith({ 'a/board.h': lines({ 2: 'first' }), 'b/board.h': lines({ 2: 'second' }) });
  bob.commit('Mine', { 'a/board.h': lines({ 2: 'first', 9: 'mine' }) });
  await clean(ann, [
    { kind: 'move', from: 'a', to: 'y' },
    { kind: 'move', from: 'b', to: 'x' },
  ]);
  await publishTicked(ann);
  await catchUpIn(bob);
  expect(stagedText(bob, 'y/board.h')).toBe(lines({ 2: 'first', 9: 'mine' }));
});

test.each(['clean-up', 'catch-up'])('what is staged is converted too in a %s, and undo gives it back', async (way) => {
  const { ann, bob } = teamWith({ 'lf.c': lines() });
  const text = { 'adc.c': crlf({ 9: 'edited' }), 'lf.c': crlf({ 9: 'edited' }), 'new.c': crlf() };
  const spared = { 'fw.hex': ':00\r\n', 'raw/.gitattributes': '* -text\n', 'raw/table.txt': crlf() };
  bob.write({ ...text, ...spared });
  bob.git('add', '-A');
  bob.git('update-index', '--skip-worktree', 'new.c');
  const state = () => [filesUnder(bob.path), bob.git('ls-files', '-sv')];
  const [before, files, status] = [state(), filesUnder(bob.path), bob.status()];
  await clean(way === 'clean-up' ? bob : ann, [toLf]);
  if (way === 'catch-up') {
    await publishTicked(ann);
    await catchUpIn(bob);
  }
  for (const [path, was] of Object.entries(text)) expect(stagedText(bob, path)).toBe(was.replaceAll('\r', ''));
  for (const [path, was] of Object.entries(spared)) expect(stagedText(bob, path)).toBe(was);
  expect([filesUnder(bob.path), bob.status(), bob.git('ls-files', '-v', 'new.c')]).toMatchObject([
    files,
    status,
    'S new.c',
  ]);
  const after = state();
  await undoLast(bob);
  expect(state()).toEqual(before);
  expect(run(bob, 'redo').status).toBe('applied');
  expect(state()).toEqual(after);
});

describe('the team’s profile', () => {
  const corrections = [{ remove: ['/logs/'], keep: ['/build/*.sh', '/logs/README'] }];
  async function caughtUp(profile: string, rule: Rule) {
    const { ann, bob } = teamWith({ 'logs/1.txt': 'first log', 'logs/README': 'logs\n', [teamProfileName]: profile });
    bob.commit('Measure', { 'logs/2.csv': 'second log', 'build/flash.sh': 'flash\n', 'pwm.c': 'pwm\n' });
    await clean(ann, [rule]);
    await publishTicked(ann);
    const { doubts, plan } = await catchUpIn(bob);
    expect(filesOf(bob)).toContain('logs/README');
    const codes = plan.catchUp?.warnings.map(({ code }) => code);
    return { doubts: doubts.map(({ key }) => key), own: pathsEver(bob, 'origin/main..'), codes };
  }
  const cleanup: Rule = { kind: 'remove', patterns: ['build/', 'logs/1.txt'] };

  test('says which of one’s own files go and stay', async () => {
    const caught = await caughtUp(JSON.stringify({ version: 1, corrections }), cleanup);
    expect(caught).toMatchObject({ doubts: [], own: ['build/flash.sh', 'pwm.c'] });
  });

  test('removes nothing that the rewrite did not', async () => {
    const caught = await caughtUp(JSON.stringify({ version: 1, corrections }), {
      kind: 'remove',
      patterns: ['key.pem'],
    });
    expect(caught).toMatchObject({ doubts: [], own: ['build/flash.sh', 'logs/2.csv', 'pwm.c'] });
  });

  test('is named and passed over if it is damaged', async () => {
    const codes = expect.arrayContaining(['damaged-file']);
    expect(await caughtUp('{', cleanup)).toEqual({ doubts: ['build/flash.sh'], own: ['logs/2.csv', 'pwm.c'], codes });
  });
});

test('a stash’s untracked files go with their folder', async () => {
  const { ann, bob } = teamWith({ 'src/pwm.c': 'pwm\n' });
  bob.write({ 'src/new.c': 'new\n', 'notes.txt': 'notes\n' });
  bob.git('stash', 'push', '-qu');
  await clean(ann, [{ kind: 'move', from: 'src', to: 'firmware' }]);
  await publishTicked(ann);
  await catchUpIn(bob);
  bob.git('stash', 'pop', '-q');
  expect(bob.git('ls-files', '--others')).toBe('firmware/new.c\nnotes.txt');
});

test('a branch on a first commit that a splice left out goes to the end of the older history', async () => {
  const older = TestRepo.init();
  older.commit('Prototype', { 'main.c': 'zero\n' });
  older.commit('Works', { 'main.c': 'one\n', 'adc.c': 'adc\n' });
  const newer = TestRepo.init();
  newer.commit('Import', { 'main.c': 'one\n', 'adc.c': 'adc\n' });
  newer.commit('Go on', { 'main.c': 'two\n' });
  const server = cloneOf(newer.path, 'Server', '--bare');
  const [ann, bob] = [cloneOf(server.path, 'Ann'), cloneOf(server.path, 'Bob')];
  bob.git('branch', 'first', 'main^');
  expect(run(ann, 'splice', older.path, '--drop-repeat', '--yes').code).toBe(0);
  await publishTicked(ann);
  await catchUpIn(bob);
  expect(bob.id('first')).toBe(older.id('HEAD'));
});

test('a limit on size travels: a large file of one’s own is asked about, and stays on disk', async () => {
  const large = (seed: string): string => seed.repeat(300_000);
  const { ann, bob } = teamWith({ 'log.csv': 'small\n', 'a.c': 'a\n' });
  ann.commit('Capture', { 'log.csv': large('a'), 'a.c': 'b\n' });
  ann.git('push', '-q', 'origin', 'main');
  bob.git('pull', '-q');
  bob.commit('Measure', { 'scope.bin': large('b'), 'adc.c': crlf({ 3: 'measured' }) });
  await clean(ann, [{ kind: 'large', largerThan: 200_000 }]);
  await publishTicked(ann);

  const keeping = bob.copy();
  expect(run(bob, 'catch-up')).toMatchObject({ code: 2, doubts: [{ key: 'scope.bin' }] });
  expect(run(bob, 'catch-up', '--yes').status).toBe('applied');
  expect(bob.git('show', '--name-only', '--format=%s')).toBe('Measure\n\nadc.c');
  expect(filesUnder(bob.path)).toMatchObject({ 'scope.bin': large('b'), 'log.csv': large('a') });
  expect(bob.status()).toBe('');
  expect(run(keeping, 'catch-up', '--keep', 'scope.bin').status).toBe('applied');
  expect(pathsEver(keeping, 'origin/main..')).toEqual(['adc.c', 'scope.bin']);
});

test('formatting travels once the user names the command, and no command runs before', async () => {
  const code = (value: string, indent: string): string =>
    lines({ 4: `${indent}limit = ${value};`, 5: `${indent}go();` });
  const { ann, bob } = teamWith({ 'pwm.c': code('1', '\t') });
  bob.commit('Raise the limit', { 'pwm.c': code('2', '\t'), 'new.c': '\tnew\n' });
  const script = fileWith('process.stdout.write(require("fs").readFileSync(0, "utf8").replaceAll("\\t", "  "))');
  const command = `"${process.execPath}" "${script}"`;
  expect(run(ann, 'cleanup', '--format', `*.c=${command}`, '--yes').code).toBe(0);
  await publishTicked(ann);

  const plain = run(bob, 'catch-up');
  expect(plain).toMatchObject({ status: 'conflicts', inferred: expect.arrayContaining(['Formatted: *.c']) });
  expect(plain.warnings.map(({ code }) => code)).toContain('needs-formatter');
  expect(run(bob, 'catch-up', '--formatter', command).status).toBe('applied');
  expect(filesUnder(bob.path)).toMatchObject({ 'pwm.c': code('2', '  '), 'new.c': '  new\n' });
  expect([bob.id('main^'), bob.status()]).toEqual([ann.id('main'), '']);
});

test('Publish does not send the real text that stayed on disk and was committed again', async () => {
  const { server, ann } = teamWith({ 'login.h': 'password = "hunter2secret"\n' });
  await clean(ann, [secret]);
  await publishTicked(ann);
  ann.commit('Harmless', { 'menu.c': 'menu\n' });
  expect(await review(ann)).toMatchObject([{ ticked: false, bringsBack: ['login.h'] }]);
  const answer = run(ann, 'publish', '--yes');
  expect(answer).toMatchObject({ code: 2, error: { code: 'would-bring-back' } });
  expect(JSON.stringify(answer)).not.toContain('hunter2');
  await clean(ann, [secret]);
  expect(await publishTicked(ann)).toHaveLength(1);
  expect(server.git('log', '-p', 'main')).not.toContain('hunter2');
});

test.each([
  [{ 'spare.h': 'hunter2secret\n' }, ['spare.h']],
  [{ 'build/menu.o': '1' }, ['build/menu.o']],
  [{ 'menu.c': 'menu\n' }, undefined],
])('after a plain "git pull --rebase", Publish looks into %j', async (files, bringsBack) => {
  const { ann, bob } = teamWith({ 'login.h': 'password = "hunter2secret"\n' });
  bob.commit('Mine', files);
  await clean(ann, [removal, secret]);
  await publishTicked(ann);
  bob.git('pull', '-q', '--rebase');
  const row = (await review(bob)).find(({ name }) => name === 'refs/heads/main');
  expect([row?.adds, row?.ticked, row?.bringsBack]).toEqual([1, !bringsBack, bringsBack]);
});

test('a commit whose subject and files both changed is still found, and its move followed', async () => {
  const { ann, bob } = team();
  ann.write({ 'src/pwm.c': lines(), 'build/pwm.o': '3' });
  ann.git('add', '.');
  ann.git('commit', '-qm', 'Log in with hunter2secret', '--date=2021-02-03T04:05:06Z');
  ann.git('push', '-q');
  bob.git('pull', '-q');
  bob.commit('Mine', { 'src/pwm.c': lines({ 3: 'mine' }) });
  await clean(ann, [removal, { ...secret, in: 'messages' }, { kind: 'move', from: 'src', to: 'firmware' }]);
  await publishTicked(ann);
  expect(run(bob, 'catch-up')).toMatchObject({ status: 'applied', doubts: [] });
  expect(pathsEver(bob, 'origin/main..')).toEqual(['firmware/pwm.c']);
});

const commitOnly = (repo: TestRepo, files: Record<string, string>): void => {
  repo.write(files);
  repo.git('add', '-f', ...Object.keys(files));
  repo.git('commit', '-qm', 'Later');
};
const heldUpBy = async (repo: TestRepo): Promise<string[]> =>
  (await review(repo)).flatMap(({ bringsBack = [] }) => bringsBack);

test('Publish looks for what went where it went: in files or not, and under its new name', async () => {
  const { ann } = teamWith({ 'lib/old.c': 'old', 'next/new.c': 'new', 'src/a.c': 'a', 'src/out/a.o': 'o' });
  await clean(ann, [
    { ...secret, in: 'messages' },
    { kind: 'remove', patterns: ['/lib/', '/src/out/'] },
    { kind: 'move', from: 'next', to: 'lib' },
    { kind: 'move', from: 'src', to: 'firmware' },
  ]);
  commitOnly(ann, { 'login.h': 'hunter2secret', 'lib/more.c': 'more', 'firmware/out/b.o': 'b' });
  expect(await heldUpBy(ann)).toEqual(['firmware/out/b.o']);
});

test('what was published again on purpose does not hold up a reword or a merge', async () => {
  const { ann } = team();
  await clean(ann, [removal]);
  commitOnly(ann, { 'key.pem': 'made up\n' });
  expect(await heldUpBy(ann)).toEqual(['key.pem']);
  ann.git('push', '-qf', 'origin', 'main', 'main^:refs/heads/side');
  ann.git('branch', 'side');
  ann.git('commit', '-q', '--amend', '-m', 'Add the test key');
  expect(await heldUpBy(ann)).toEqual([]);
});

test('a limit on size that Catch up guessed does not hold up later work', async () => {
  const { ann, bob } = teamWith({ 'capture.bin': 'a'.repeat(300_000) });
  bob.commit('Mine', { 'menu.c': 'menu\n' });
  await clean(ann, [{ kind: 'large', largerThan: 200_000 }]);
  await publishTicked(ann);
  await catchUpIn(bob);
  commitOnly(bob, { 'manual.pdf': 'm'.repeat(150_000), 'capture.bin': 'a'.repeat(300_000) });
  expect(await heldUpBy(bob)).toEqual(['capture.bin']);
});

test.skipIf(process.platform === 'win32')('a crash while stashes move loses none of them', async () => {
  const { ann, bob } = team();
  for (const name of ['older', 'newer']) {
    bob.write({ 'adc.c': crlf({ 5: name }) });
    bob.git('stash', 'push', '-qm', name);
  }
  await clean(ann, [removal]);
  await publishTicked(ann);
  for (const updates of [1, 2]) {
    const repo = bob.copy();
    const counting = 'test $1 = committed && grep -q refs/stash || exit 0\necho >>.git/count';
    addHook(
      repo,
      'reference-transaction',
      `${counting}\ntest $(wc -l <.git/count) -lt ${updates} || kill -9 -$RESPIN_GROUP`,
    );
    expect((await runWithFault(repo, ['catch-up'])).code).toBeNull();
    rmSync(repo.gitPath('hooks'), { recursive: true });
    expect(await restart(repo)).toMatch(/finished/);
    const head = repo.id('HEAD');
    expect(repo.git('stash', 'list', '--format=%gs')).toBe('On main: newer\nOn main: older');
    expect([repo.id('stash@{0}^'), repo.id('stash@{1}^')]).toEqual([head, head]);
    expect(repo.git('show', 'stash@{1}:adc.c')).toContain('older');
  }
});
