import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { clean, filesOf, undoLast } from '../../../e2e/repos/clean';
import { everything, filesUnder, fileWith, run } from '../../../e2e/repos/command';
import { apply, openSession } from '../../../e2e/repos/engine';
import { catchUpIn, fetchIn, publishTicked, review } from '../../../e2e/repos/share';
import { cloneOf, crlf, pathsEver, removal, team } from '../../../e2e/repos/team';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import type { Rule } from '../../model/rules/schema';
import { usualChoices } from '../../model/share/catch-up';
import { noteForColleagues } from '../../model/share/note';
import { planCatchUp } from './catch-up';

const toLf: Rule = { kind: 'line-endings', way: 'history', lines: ['* text=auto'] };
const ignoring: Rule = { kind: 'ignore', lines: [] };
const harms = ({ preview }) => preview.warnings.filter(({ harm }) => harm).map(({ code }) => code);
const stashes = (repo: TestRepo): string => repo.git('stash', 'list', '--date=raw', '--format=%H %gd %gs');

/** Bob has a commit on main, a branch from the tag with a tag of his own, and two stashes. */
function busy(bob: TestRepo): void {
  bob.git('switch', '-qc', 'menu', 'v1');
  bob.commit('Add a menu', { 'main.c': crlf({ 1: 'tuned', 9: 'menu' }), 'menu.c': crlf(), 'build/menu.o': '3' });
  bob.git('tag', '-a', '-m', 'Demo', 'demo');
  bob.commit('Rebuild', { 'build/main.o': '4' });
  bob.git('switch', '-q', 'main');
  bob.write({ 'adc.c': crlf({ 5: 'stashed' }), 'notes.txt': 'untracked\n' });
  bob.git('stash', 'push', '-qu', '-m', 'older');
  bob.commit('Dim the display', { 'lcd.c': crlf({ 3: 'dim' }), 'build/main.o': '5' });
  bob.write({ 'lcd.c': crlf({ 3: 'dim', 9: 'stashed' }) });
  bob.git('add', 'lcd.c');
  bob.git('stash', 'push', '-q', '-m', 'newer');
}

test('every branch, tag and stash follows a clean-up in one step, beside uncommitted work, and undo takes it back', async () => {
  const { server, ann, bob } = team();
  busy(bob);
  bob.write({ 'main.c': crlf({ 1: 'tuned', 12: 'staged' }) });
  bob.git('add', 'main.c');
  bob.write({ 'main.c': crlf({ 1: 'tuned', 12: 'staged', 18: 'unstaged' }), 'key.pem': 'mine\n' });
  await clean(ann, [removal, ignoring, toLf]);
  ann.commit('Add a buzzer', { 'buzzer.c': 'buzz\n' });
  await publishTicked(ann);
  await fetchIn(bob);
  const [before, stashed, files] = [everything(bob), stashes(bob), filesUnder(bob.path)];

  const answer = run(bob, 'catch-up');
  expect(answer).toMatchObject({ code: 0, status: 'applied', doubts: [] });
  expect([bob.id('main^'), bob.id('v1'), bob.id('menu^'), bob.id('demo^{}')]).toEqual([
    server.id('main'),
    server.id('v1'),
    server.id('v1^{}'),
    bob.id('menu'),
  ]);
  expect(
    pathsEver(bob, '--branches', '--tags', 'stash@{0}', 'stash@{1}').filter((path) => /key|build/.test(path)),
  ).toEqual([]);
  expect(bob.git('show', 'menu:main.c', 'menu:menu.c')).toBe((lines({ 1: 'tuned', 9: 'menu' }) + lines()).trimEnd());
  expect(filesUnder(bob.path)).toMatchObject({ ...files, 'buzzer.c': 'buzz\n' });
  const staged = bob.bytes(['show', ':main.c']).toString();
  expect([staged, bob.status()]).toEqual([lines({ 1: 'tuned', 12: 'staged' }), 'MM main.c']);
  expect(bob.git('stash', 'list', '--format=%gs')).toBe('On main: newer\nOn main: older');
  expect([bob.id('stash@{0}^'), bob.id('stash@{1}^')]).toEqual([bob.id('main'), server.id('main^')]);
  expect(bob.git('show', 'stash@{0}^2:lcd.c', 'stash@{1}^3:notes.txt')).toBe(
    `${lines({ 3: 'dim', 9: 'stashed' })}untracked`,
  );
  expect(run(bob, 'catch-up').status).toBe('unchanged');
  expect((await review(bob)).find(({ name }) => name === 'refs/heads/main')).toMatchObject({
    kind: 'adds',
    ticked: true,
  });

  await undoLast(bob);
  expect([everything(bob), stashes(bob)]).toEqual([before, stashed]);
  expect(run(bob, 'publish', '--yes').error?.code).toBe('history-replaced');
});

const hasFilterRepo = new TestRepo(tempFolder()).tries(['filter-repo', '--version']);

test.skipIf(!hasFilterRepo)('after git-filter-repo, the result is what it makes of the clone itself', async () => {
  const { server, bob } = team();
  busy(bob);
  const mailmap = fileWith('Ada <ada@example.com> <author@example.com>\n');
  const filter = ['filter-repo', '--force', '--quiet', '--replace-refs', 'delete-no-add', '--mailmap', mailmap];
  const passes = [
    [
      '--invert-paths',
      '--path',
      'key.pem',
      '--path',
      'build/',
      '--blob-callback',
      'blob.data = blob.data.replace(b"\\r\\n", b"\\n")',
    ],
    ['--path-rename', 'main.c:src/main.c', '--path-rename', 'adc.c:src/adc.c'],
  ];
  const oracle = bob.copy();
  oracle.git('stash', 'clear');
  for (const repo of [server, oracle]) for (const pass of passes) repo.git(...filter, ...pass);
  const exclude = readFileSync(bob.gitPath('info/exclude'), 'utf8');

  const caughtUp = await catchUpIn(bob);
  expect(harms(caughtUp)).toEqual([]);
  expect(caughtUp.inferred.join('\n')).toMatch(
    /3 of 3 .*\n3 files removed: build\/ and key.pem\nMoved: .*\nLine endings.*\nNames/,
  );
  const log = (repo: TestRepo) => ['main', 'menu'].map((name) => repo.git('log', '--format=%T %an %ae %ad %s', name));
  expect(log(bob)).toEqual(log(oracle));
  expect([bob.status(), bob.read('key.pem'), bob.read('build/main.o')]).toEqual(['', 'made up\n', '5']);
  await undoLast(bob);
  expect(readFileSync(bob.gitPath('info/exclude'), 'utf8')).toBe(exclude);
});

describe('after a forced rebase', () => {
  function rebased() {
    const { ann, bob } = team();
    ann.git('switch', '-qc', 'menu');
    ann.commit('Add a menu', { 'menu.c': lines() });
    ann.commit('Fix the menu', { 'menu.c': lines({ 2: 'fixed' }) });
    ann.commit('Add a beep', { 'beep.c': 'beep\n' });
    ann.commit('Add a title', { 'title.c': 'title\n' });
    ann.git('push', '-qu', 'origin', 'menu');
    bob.git('fetch', '-q');
    bob.git('switch', '-q', 'menu');
    ann.git('switch', '-q', 'main');
    ann.commit('Drop the display', { 'lcd.c': null });
    const rebase = (script: string): void => {
      ann.bytes(['rebase', '-qi', 'main', 'menu'], { env: { GIT_SEQUENCE_EDITOR: `sed -i.bak -e '${script}'` } });
      ann.git('push', '-qf', 'origin', 'main', 'menu');
    };
    return { bob, rebase };
  }

  test('a squash needs no question, and the result is that of git pull --rebase', async () => {
    const { bob, rebase } = rebased();
    rebase('2s/pick/fixup/');
    bob.commit('Scroll', { 'menu.c': lines({ 2: 'fixed', 9: 'scroll' }) });
    const oracle = bob.copy();
    oracle.git('pull', '-q', '--rebase');
    const main = bob.id('main');
    expect((await catchUpIn(bob)).doubts).toEqual([]);
    expect([bob.git('log', '--format=%T %s'), bob.id('main')]).toEqual([oracle.git('log', '--format=%T %s'), main]);
  });

  test('a commit that is gone is asked about, and can be kept', async () => {
    const { bob, rebase } = rebased();
    const beep = bob.id('menu^');
    rebase('3d');
    expect(run(bob, 'catch-up')).toMatchObject({ error: { code: 'needs-consent' }, doubts: [{ key: beep }] });
    expect(run(bob, 'catch-up', '--keep', 'nothing').error?.code).toBe('usage');
    expect(run(bob, 'catch-up', '--keep', beep.slice(0, 8)).status).toBe('applied');
    expect([bob.subjects('origin/menu..'), bob.git('show', 'menu:beep.c')]).toEqual([['Add a beep'], 'beep']);
  });

  test('a file that the new base deletes is a real conflict, and no removal', async () => {
    const { bob, rebase } = rebased();
    rebase('');
    bob.commit('Dim the display', { 'lcd.c': crlf({ 3: 'dim' }) });
    expect(run(bob, 'catch-up')).toMatchObject({ code: 1, conflicts: [{ path: 'lcd.c' }] });
  });
});

test('a new file in a removed folder is asked about, and a removed key stays out under a new name', async () => {
  const { ann, bob } = team();
  bob.git('mv', 'key.pem', 'spare.txt');
  bob.commit('Add a script', { 'build/flash.sh': 'flash\n', 'build/new.o': '3' });
  await clean(ann, [removal]);
  await publishTicked(ann);
  const first = await catchUpIn(bob.copy());
  expect([first.doubts.map(({ key }) => key), harms(first)]).toEqual([
    ['build/flash.sh', 'spare.txt'],
    ['catch-up-leaves-out'],
  ]);
  await catchUpIn(bob, { ...usualChoices, kept: ['build/flash.sh'] });
  expect([filesOf(bob), bob.status()]).toEqual([['adc.c', 'build/flash.sh', 'lcd.c', 'main.c'], '']);
});

test('a kind of file that went from every folder is known by its ending', async () => {
  const { ann, bob } = team();
  ann.commit('Build elsewhere', { 'lcd.o': '1', 'lib/dsp.o': '1' });
  ann.git('push', '-q');
  bob.git('pull', '-q');
  bob.commit('Add a library', { 'lib/dsp.c': '' });
  await clean(ann, [{ kind: 'remove', patterns: ['*.o'] }]);
  await publishTicked(ann);
  expect(await catchUpIn(bob)).toMatchObject({ doubts: [], inferred: [expect.anything(), '4 files removed: *.o'] });
  expect(filesOf(bob)).toEqual(['adc.c', 'key.pem', 'lcd.c', 'lib/dsp.c', 'main.c']);
});

test('a change-over commit on the server is no conflict', async () => {
  const { ann, bob } = team();
  bob.commit('Dim the display', { 'lcd.c': crlf({ 3: 'dim' }) });
  await clean(ann, [removal, { ...toLf, way: 'change-over' }]);
  await publishTicked(ann);
  expect((await catchUpIn(bob)).preview.status).toBe('ready');
  expect(bob.git('show', 'main:lcd.c')).toBe(lines({ 3: 'dim' }).trimEnd());
});

test('merges come along, even one that a pull made of the old history and the new', async () => {
  const { ann, bob } = team();
  bob.git('switch', '-qc', 'menu', 'v1');
  bob.commit('Add a menu', { 'main.c': crlf({ 1: 'tuned', 9: 'menu' }), 'build/menu.o': '3' });
  bob.git('switch', '-q', 'main');
  bob.commit('Slow down', { 'main.c': crlf({ 1: 'tuned', 15: 'slow' }) });
  bob.git('merge', '-q', 'menu');
  await clean(ann, [removal]);
  await publishTicked(ann);
  bob.git('pull', '-q', '--no-rebase', '--allow-unrelated-histories', '-X', 'ours');
  expect((await review(bob))[0]).toMatchObject({ restores: 'others', ticked: false });
  expect((await catchUpIn(bob)).preview.status).toBe('ready');
  expect(bob.subjects('origin/main..').sort()).toEqual(['Add a menu', "Merge branch 'menu'", 'Slow down']);
  expect(pathsEver(bob, '--branches')).toEqual(['adc.c', 'lcd.c', 'main.c']);
  expect(bob.git('show', 'main:main.c')).toBe(crlf({ 1: 'tuned', 9: 'menu', 15: 'slow' }).trimEnd());
});

test('without a reflog the commits’ likeness tells, and the user is asked', async () => {
  const { server, ann, bob } = team();
  bob.commit('Add a menu', { 'menu.c': '' });
  await clean(ann, [removal]);
  expect(await catchUpIn(ann)).toBeNull();
  await publishTicked(ann);
  bob.git('fetch', '-q');
  bob.git('reflog', 'expire', '--expire=all', '--all');
  expect(harms(await catchUpIn(bob))).toEqual(['rewrite-unsure']);
  expect(bob.id('main^')).toBe(server.id('main'));
});

test('a detached HEAD, a mirror and a stash that is alone all follow', async () => {
  const { server, ann, bob } = team();
  const mirror = cloneOf(server.path, 'Cy', '--mirror');
  await fetchIn(mirror);
  bob.git('switch', '-q', '--detach', 'v1');
  ann.write({ 'adc.c': crlf({ 5: 'stashed' }) });
  ann.git('stash', '-q');
  await clean(ann, [removal]);
  await publishTicked(ann);
  for (const repo of [ann, bob, mirror]) await catchUpIn(repo);
  expect([ann.id('stash^'), bob.id('HEAD'), mirror.refs()]).toEqual([
    server.id('main'),
    server.id('v1^{}'),
    server.refs(),
  ]);
});

test.each(['--filter=blob:none', '--depth=2', '--single-branch'])('a clone made with %s follows', async (option) => {
  const { server, ann } = team();
  server.git('config', 'uploadpack.allowFilter', 'true');
  const bob = cloneOf(pathToFileURL(server.path).href, 'Bob', option);
  bob.commit('Dim the display', { 'lcd.c': crlf({ 3: 'dim' }), 'build/main.o': '3' });
  await clean(ann, [removal, toLf]);
  await publishTicked(ann);
  expect(await publishTicked(bob)).toEqual([]);
  expect((await catchUpIn(bob)).preview.status).toBe('ready');
  await publishTicked(bob);
  expect([server.id('main^'), filesOf(server), bob.status()]).toEqual([ann.id('main'), filesOf(ann), '']);
});

test('a clone that missed two rewrites, and made one of its own meanwhile, puts nothing back', async () => {
  const { server, ann, bob } = team();
  const cy = bob.copy();
  cy.git('switch', '-qc', 'menu');
  await clean(cy, [toLf]);
  for (const repo of [bob, cy]) repo.commit('Add a menu', { 'menu.c': '' });
  for (const pattern of ['key.pem', 'build/']) {
    await clean(ann, [{ kind: 'remove', patterns: [pattern] }]);
    await publishTicked(ann);
    await fetchIn(bob);
  }
  expect(harms(await catchUpIn(bob))).toEqual([]);
  expect(await publishTicked(cy)).toEqual([]);
  expect(harms(await catchUpIn(cy))).toEqual(['rewrite-unsure']);
  expect([bob.id('main^'), cy.id('menu^')]).toEqual([server.id('main'), server.id('main')]);
});

test('a key with a commit of its own is found although a branch on the server still has it', async () => {
  const { ann, bob } = team();
  ann.commit('Add a token', { 'token.txt': 'made up too\n' });
  ann.commit('Add a menu', { 'menu.c': '' });
  ann.git('push', '-q', 'origin', 'main', 'main:release');
  bob.git('pull', '-q');
  await clean(ann, [{ kind: 'remove', patterns: ['token.txt'] }]);
  await publishTicked(ann);
  expect((await catchUpIn(bob)).doubts).toMatchObject([{ title: expect.stringContaining('Add a token') }]);
  expect([bob.id('main'), bob.read('token.txt'), bob.status()]).toEqual([ann.id('main'), 'made up too\n', '']);
});

test('an edit and a clean-up can share the plan', async () => {
  const { ann, bob } = team();
  busy(bob);
  await clean(ann, [removal]);
  await publishTicked(ann);
  await fetchIn(bob);
  const session = await openSession(bob);
  const { plan } = await planCatchUp(
    session,
    { remote: 'origin', branch: 'refs/heads/main', choices: usualChoices },
    {},
  );
  const steps = plan.steps.map((step) => (step.source === bob.id('main') ? { ...step, message: 'Dim it\n' } : step));
  await apply(session, { ...plan, steps, rules: [...plan.rules, { kind: 'remove', patterns: ['menu.c'] }] });
  expect([bob.subjects('origin/main..'), bob.id('stash^')]).toEqual([['Dim it'], bob.id('main')]);
  expect(pathsEver(bob, '--branches', '--tags')).toEqual(['adc.c', 'lcd.c', 'main.c']);
});

test('the Git commands in the note bring a colleague without Respin across', async () => {
  const { server, ann, bob } = team();
  bob.git('switch', '-qc', 'menu', 'v1');
  bob.commit('Add a menu', { 'main.c': crlf({ 1: 'tuned', 9: 'menu' }), 'build/main.o': '3' });
  bob.git('switch', '-q', 'main');
  bob.commit('Dim the display', { 'lcd.c': crlf({ 3: 'dim' }) });
  await clean(ann, [removal, toLf]);
  const note = noteForColleagues('origin', await publishTicked(ann));
  const [fetch, checkout, rebase, check] = Array.from(note.matchAll(/(?<=^ {2}git ).*/gm), ([line]) =>
    line.replaceAll("'", '').split(' '),
  );
  for (const command of [fetch, checkout, rebase, check, ['checkout', 'menu']]) bob.git(...command);
  expect(bob.tries(rebase)).toBe(false);
  bob.git('rm', 'build/main.o');
  bob.git('rebase', '--continue');
  expect([bob.id('main^'), bob.id('menu^'), bob.id('v1')]).toEqual([
    server.id('main'),
    server.id('main'),
    server.id('v1'),
  ]);
  expect(pathsEver(bob, '--branches', '--tags')).toEqual(['.gitattributes', 'adc.c', 'lcd.c', 'main.c']);
});

test.each([
  ['warns of own work that repeats it', 'spare = "hunter2secret"', ['repeats-replaced-text']],
  ['is no harm to own work that only stands beside it', 'spare = ""', []],
])('a text that was replaced in one file only %s', async (_, line, expected) => {
  const { ann, bob } = team();
  ann.commit('Sign in', { 'login.h': lines({ 1: 'password = "hunter2secret"' }) });
  ann.git('push', '-q', 'origin', 'main');
  bob.git('pull', '-q');
  bob.commit('Add a spare', { 'login.h': lines({ 1: 'password = "hunter2secret"', 12: line }) });
  ann.write({ 'login.h': lines({ 1: 'password = "CHANGEME"' }) });
  ann.git('commit', '-qa', '--amend', '--no-edit');
  ann.git('push', '-qf', 'origin', 'main');
  expect(harms(await catchUpIn(bob))).toEqual(expected);
});

test('a staged edit of a removed file is warned of, since the next commit would bring the file back', async () => {
  const { ann, bob } = team();
  bob.write({ 'key.pem': 'mine\n' });
  bob.git('add', 'key.pem');
  await clean(ann, [removal]);
  await publishTicked(ann);
  expect(harms(await catchUpIn(bob))).toEqual(['removed-file-staged']);
});
