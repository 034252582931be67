import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { everything, filesUnder, fileWith, rebase, run } from '../../../e2e/repos/command';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { version } from '../../../package.json';

/** Upstream renames the file that the topic edits. */
function diverged() {
  const repo = TestRepo.init();
  repo.commit('base', { 'old.c': lines() });
  repo.git('branch', 'topic');
  repo.commit('rename', { 'old.c': null, 'new.c': lines({ 20: 'upstream' }) });
  repo.git('checkout', '-q', 'topic');
  repo.commit('edit', { 'old.c': lines({ 1: 'topic' }) });
  return repo;
}

function expectRefused(answer, code, ...words) {
  expect(answer).toMatchObject({ code: 2, status: 'refused', refs: [], error: { code } });
  for (const word of [...words, answer.error.cure]) expect(answer.stderr).toContain(word);
  expect(answer.stderr).not.toMatch(/\n\s+at /);
}

test('rebase follows a rename, -v shows what changed upstream, and log lists it', () => {
  const repo = diverged();
  const { code, stdout } = repo.respin(['rebase', '--merge', '-v', 'main']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/old\.c => new\.c \| 2/);
  expect(filesUnder(repo.path)).toEqual({ 'new.c': lines({ 1: 'topic', 20: 'upstream' }) });
  expect(run(repo, 'rebase', 'main')).toMatchObject({ code: 0, status: 'unchanged', refs: [] });
  expect(repo.respin(['log']).stdout).toContain(`-> ${repo.id('topic').slice(0, 7)}`);
});

test('a dry run writes nothing, and its saved plan later gives the ids that it showed', () => {
  const repo = diverged();
  const [before, elsewhere] = [filesUnder(repo.path, ''), new TestRepo(tempFolder())];
  const plan = join(elsewhere.path, 'plan.json');
  const dry = run(elsewhere, 'rebase', '-C', repo.path, '--dry-run', '--save-plan', plan, 'main');
  expect(dry).toMatchObject({ code: 0, status: 'ready', conflicts: [] });
  expect(filesUnder(repo.path, '')).toEqual(before);

  expect(run(repo, 'apply', plan)).toMatchObject({ code: 0, status: 'applied', refs: dry.refs });
  expect(repo.id('topic')).toBe(dry.refs[0].to);
  expectRefused(run(repo, 'apply', plan), 'ref-moved', 'topic');
  const applied = filesUnder(repo.path, '');
  expect(run(repo, 'undo', '--dry-run').status).toBe('ready');
  expect(filesUnder(repo.path, '')).toEqual(applied);
});

test('published commits need --yes', () => {
  const repo = diverged();
  repo.git('update-ref', 'refs/remotes/origin/topic', 'topic');
  const refused = run(repo, 'rebase', 'main');
  expectRefused(refused, 'needs-consent', 'origin');
  expect(refused.warnings).toContainEqual(expect.objectContaining({ code: 'published', commit: repo.id('topic') }));
  expect(run(repo, 'rebase', '--yes', 'main').status).toBe('applied');
});

test('serve refuses a dry run, since its window could write', () => {
  expect(run(TestRepo.init(), 'serve', '--dry-run')).toMatchObject({ code: 2, error: { code: 'usage' } });
});

test('--version and --help', () => {
  const repo = new TestRepo(tempFolder());
  expect(repo.respin(['--version'])).toMatchObject({ code: 0, stdout: `${version}\n` });
  expect(repo.respin(['rebase', '--help'])).toMatchObject({ code: 0, stdout: expect.stringContaining('--autosquash') });
});

describe('bad input', () => {
  test('no repository, no commits, unknown names and options', () => {
    expectRefused(run(new TestRepo(tempFolder()), 'rebase', 'main'), 'not-a-repository');
    expectRefused(run(TestRepo.init(), 'rebase', '--root'), 'no-commits');
    const repo = diverged();
    expectRefused(run(repo, 'rebase', 'mian'), 'unknown-ref', 'mian');
    expectRefused(run(repo, 'rebase', 'main', 'tpoic'), 'unknown-ref', 'tpoic');
    expectRefused(run(repo, 'rebase'), 'usage');
    expectRefused(run(repo, 'rebase', '--nonsense', 'main'), 'usage', '--nonsense');
    expectRefused(run(repo, 'apply', 'absent.json'), 'bad-file', 'absent.json');
  });

  test.each([
    ['pcik HEAD', 'pcik'],
    ['pick', 'pick'],
    ['pick 1234567', '1234567'],
    ['squash HEAD', 'no commit before'],
  ])('the todo line "%s" is named by its number', (line, word) => {
    expectRefused(rebase(diverged(), ['# comment', '', line], 'main'), 'bad-todo', 'Line 3', word);
  });

  test('a damaged or newer plan', () => {
    const repo = diverged();
    const file = join(tempFolder(), 'plan.json');
    run(repo, 'rebase', '--dry-run', '--save-plan', file, 'main');
    const plan = JSON.parse(readFileSync(file, 'utf8'));
    const tryWith = (change) => run(repo, 'apply', fileWith(JSON.stringify({ ...plan, ...change })));
    expectRefused(run(repo, 'apply', fileWith('{ "format"')), 'damaged-file', 'JSON');
    expectRefused(tryWith({ version: 2 }), 'newer-format');
    expectRefused(tryWith({ steps: [{}] }), 'damaged-file', 'steps.0');
    expectRefused(tryWith({ steps: [] }), 'bad-plan');
  });

  test.skipIf(process.platform === 'win32')('no Git, and a Git that is too old', () => {
    const repo = diverged();
    const old = join(tempFolder(), 'git');
    const withGit = () => repo.respin(['rebase', 'main'], { RESPIN_GIT: old });
    expect(withGit()).toMatchObject({ code: 2, stderr: expect.stringContaining('Install Git 2.39') });
    writeFileSync(old, '#!/bin/sh\necho git version 2.9.5\n');
    chmodSync(old, 0o755);
    expect(withGit()).toMatchObject({ code: 2, stderr: expect.stringContaining('2.9.5') });
  });

  test.each([
    ['rebase', ['rebase', 'other']],
    ['merge', ['merge', 'other']],
    ['cherry-pick', ['cherry-pick', 'other']],
    ['revert', ['revert', 'other']],
    ['bisect', ['bisect', 'start']],
    ['am', ['am', 'patch']],
  ])('a %s under way', (name, command) => {
    const repo = TestRepo.init();
    repo.commit('base', { f: 'base\n' });
    repo.git('checkout', '-q', '-b', 'other');
    repo.commit('other', { f: 'other\n' });
    repo.git('checkout', '-q', 'main');
    repo.commit('own', { f: 'own\n' });
    repo.write({ patch: repo.bytes(['format-patch', '-1', '--stdout', 'other']) });
    repo.tries(command);
    const before = everything(repo);
    expectRefused(run(repo, 'rebase', '--onto', 'main~', 'other', 'other'), 'operation-under-way', name);
    expect(everything(repo)).toEqual(before);
  });
});
