import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { clean, undoLast } from '../../../e2e/repos/clean';
import { everything, filesUnder } from '../../../e2e/repos/command';
import { dropLast } from '../../../e2e/repos/drop';
import { apply, openSession, planAfter } from '../../../e2e/repos/engine';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { readJournal, withDetails } from '../journal/journal';
import { moveOnto } from '../plans/rescope';

const crlf = (changed = {}) => lines(changed).replaceAll('\n', '\r\n');
const reverse = async (repo, direction, id = 1) => ask(await openSession(repo), 'journal.reverse', { id, direction });

test('an uncommitted fix that the new base has too comes back, with what was typed since', async () => {
  const repo = TestRepo.init();
  repo.commit('first', { 'a.c': lines() });
  const up = repo.commit('upstream', { 'a.c': lines({ 3: 'fix', 18: 'other' }) });
  repo.git('reset', '-q', '--hard', 'HEAD~');
  repo.commit('mine', { 'b.c': '' });
  repo.write({ 'a.c': lines({ 3: 'fix' }) });
  const session = await openSession(repo);
  await apply(session, await moveOnto(session.repository, await planAfter(session, repo, 'HEAD~'), up));
  expect(repo.status()).toBe('');
  repo.write({ 'a.c': lines({ 3: 'fix', 10: 'since', 18: 'other' }) });
  await undoLast(repo);
  expect(repo.read('a.c')).toBe(lines({ 3: 'fix', 10: 'since' }));
});

test.skipIf(process.platform === 'win32')(
  'line endings, permissions, deletions and filtered lines come back',
  async () => {
    const repo = TestRepo.init();
    repo.git('config', 'filter.private.clean', 'sed /private/d');
    const names = ['edited.c', 'clean.c', 'deleted.c', 'wifi.h'];
    const all = (text) => Object.fromEntries(names.map((name) => [name, text]));
    repo.commit('first', { ...all(lines()), '.gitattributes': '* text=auto\n*.h filter=private\n' });
    repo.commit('second', { ...all(lines({ 1: 'second' })), 'added.c': 'added\n' });
    const secret = `${lines({ 1: 'second' })}private key\n`;
    repo.write({ 'edited.c': crlf({ 1: 'second', 9: 'mine' }), 'clean.c': crlf({ 1: 'second' }), 'wifi.h': secret });
    repo.write({ 'deleted.c': null, 'added.c': null });
    chmodSync(join(repo.path, 'wifi.h'), 0o600);
    const before = everything(repo);
    await dropLast(repo);

    repo.git('gc', '-q', '--prune=now');
    const saved = await ask(await openSession(repo), 'journal.saveKept', { id: 1, folder: tempFolder() });
    expect(filesUnder(saved)).toEqual({ 'files/edited.c': crlf({ 1: 'second', 9: 'mine' }), 'files/wifi.h': secret });
    await undoLast(repo);
    expect(everything(repo)).toEqual(before);
    expect(statSync(join(repo.path, 'wifi.h')).mode & 0o777).toBe(0o600);
  },
);

async function cleanedUp(prepare = (_repo) => {}) {
  const repo = TestRepo.init();
  repo.commit('first', { 'a.c': 'a\n', 'key.pem': 'secret\n', 'other.pem': 'other\n' });
  repo.git('branch', 'release');
  const old = repo.commit('second', { 'a.c': 'b\n' });
  prepare(repo);
  await clean(repo, [{ kind: 'remove', patterns: ['*.pem'] }]);
  return { repo, old };
}

test('the marks of files that left the index come back', async () => {
  const { repo } = await cleanedUp((each) => {
    each.git('update-index', '--skip-worktree', 'key.pem');
    each.git('update-index', '--assume-unchanged', 'key.pem', 'other.pem');
  });
  await undoLast(repo);
  expect(repo.git('ls-files', '-v')).toBe('H a.c\ns key.pem\nh other.pem');
});

test('undo passes over a branch that was deleted since, and names one that was started since', async () => {
  const { repo, old } = await cleanedUp();
  repo.git('branch', '-qD', 'release');
  repo.git('branch', 'feature');
  const { notices } = await reverse(repo, 'undo');
  expect(repo.id('main')).toBe(old);
  expect(notices).toEqual([expect.stringMatching(/^release was deleted/), expect.stringContaining(': feature.')]);
});

test('on another branch, redo and undo leave the removed files on disk too', async () => {
  const { repo } = await cleanedUp();
  await undoLast(repo);
  repo.git('switch', '-q', 'release');
  await reverse(repo, 'redo');
  repo.git('switch', '-q', 'main');
  repo.git('switch', '-qc', 'spare');
  repo.git('switch', '-q', 'release');
  repo.write({ 'key.pem': 'newer\n' });
  await undoLast(repo);
  expect([repo.status(), repo.read('key.pem'), repo.read('other.pem')]).toEqual([' M key.pem', 'newer\n', 'other\n']);
});

test('a renamed branch keeps its reflog, and the rename is undone after a switch', async () => {
  const repo = TestRepo.init();
  repo.commit('first');
  repo.git('branch', 'other');
  repo.commit('second');
  await ask(await openSession(repo), 'branches.change', { kind: 'rename', ref: 'refs/heads/main', name: 'fw/v2' });
  expect(repo.git('reflog', 'fw/v2')).toContain('commit: second');
  repo.git('switch', '-q', 'other');
  expect((await reverse(repo, 'undo')).notices).toEqual(['You have switched since, so other stays checked out.']);
  expect(repo.git('reflog', 'main')).toContain('commit: second');
});

test.each([
  ['fw', 'firmware'],
  ['fw', 'lib/fw'],
  ['fw', 'lib'],
])('moving %s to %s takes along all that is in it, and undo brings it back', async (from, to) => {
  const repo = TestRepo.init();
  repo.commit('first', { 'fw/.gitignore': 'build/\n', 'fw/a.c': lines(), 'fw/b.c': lines(), 'lib/own.c': '' });
  repo.write({ 'fw/b.c': lines({ 1: 'staged' }), 'fw/new.c': 'new\n' });
  repo.git('add', '.');
  repo.write({ 'fw/a.c': lines({ 2: 'edit' }), 'fw/build/a.o': 'o', 'fw/notes.txt': 'n', 'lib/notes2.txt': 'n' });
  const [before, files] = [everything(repo), filesUnder(repo.path)];
  const expected = repo.status().replaceAll(' fw/', ` ${to}/`).split('\n').sort();
  await clean(repo, [{ kind: 'move', from, to }]);
  expect(repo.status().split('\n').sort()).toEqual(expected);
  expect(filesUnder(repo.path)).toEqual(
    Object.fromEntries(Object.entries(files).map(([path, text]) => [path.replace(/^fw/, to), text])),
  );
  await undoLast(repo);
  expect(everything(repo)).toEqual(before);
});

test('a move never puts one untracked file over another', async () => {
  const repo = TestRepo.init();
  repo.commit('first', { 'fw/a.c': 'a\n' });
  repo.write({ 'fw/notes.txt': 'one', 'firmware/notes.txt': 'two' });
  const before = everything(repo);
  await expect(clean(repo, [{ kind: 'move', from: 'fw', to: 'firmware' }])).rejects.toThrow('firmware/notes.txt');
  expect(everything(repo)).toEqual(before);
});

test('the entries that every command reads hold no plan, and older ones are split without loss', async () => {
  const { repo } = await cleanedUp();
  const { repository } = await openSession(repo);
  const whole = withDetails(repository, readJournal(repository)[0]);
  const file = join(repo.path, '.git', 'respin', 'journal', '1.json');
  writeFileSync(file, JSON.stringify(whole));
  await dropLast(repo);
  expect(readFileSync(file, 'utf8')).not.toMatch(/respin-plan|key\.pem/);
  expect(withDetails(repository, readJournal(repository)[0])).toEqual(whole);
  expect(whole.plan).toMatchObject({ format: 'respin-plan' });
});

test('redo leaves a removed file on disk when its folder moves too', async () => {
  const repo = TestRepo.init();
  repo.commit('first', { 'fw/a.c': 'a\n', 'fw/key.pem': 'key\n' });
  const before = everything(repo);
  await clean(repo, [
    { kind: 'move', from: 'fw', to: 'firmware' },
    { kind: 'remove', patterns: ['*.pem'] },
  ]);
  const after = filesUnder(repo.path);
  expect(after).toHaveProperty(['firmware/key.pem']);
  await reverse(repo, 'undo');
  await reverse(repo, 'redo');
  expect(filesUnder(repo.path)).toEqual(after);
  await reverse(repo, 'undo');
  expect(everything(repo)).toEqual(before);
});
