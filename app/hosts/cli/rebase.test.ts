import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { everything, fileWith, rebase, run } from '../../../e2e/repos/command';
import { addHook } from '../../../e2e/repos/hook';
import { expectSameAsGit } from '../../../e2e/repos/same-as-git';
import { tempFolder, TestRepo } from '../../../e2e/repos/test-repo';

let built: TestRepo | undefined;

/** `topic` has two commits, of which main has the first one's change as part of a larger commit. */
function diverged(): TestRepo {
  if (built) return built.copy();
  built = TestRepo.init();
  built.commit('base', { 'base.c': 'base\n' });
  built.git('branch', 'topic');
  built.commit('upstream', { 'up.c': 'up\n', 'one.c': 'one\n' });
  built.git('checkout', '-q', 'topic');
  built.commit('one', { 'one.c': 'one\n' });
  built.commit('two', { 'two.c': 'two\n' });
  return built.copy();
}

function expectListAsGit(repo: TestRepo, todo: string[]): void {
  const list = fileWith(`${todo.join('\n')}\n`).replaceAll('\\', '/');
  expectSameAsGit(repo, ['--todo', list, 'main'], ['-i', '--empty=drop', 'main'], {
    GIT_SEQUENCE_EDITOR: `cp "${list}"`,
  });
}

describe('flags', () => {
  test.each([
    ['- -fq'],
    ['-rrebase-cousins main'],
    ['--signoff --no-signoff --onto topic~2 --no-onto -x false --no-exec -s ours --no-strategy main'],
    ['--root --ignore-date --signoff'],
  ])('%s', (args) => {
    expect(expectSameAsGit(diverged(), args.split(' ')).status).toBe('applied');
  });

  test.each([
    ['', 'no upstream'],
    ['main HEAD', 'leaves topic where it is.*git switch --detach'],
    ['-i main', 'take -i.*--todo'],
    ['main --whitespace=fix', 'take --whitespace=fix'],
    ['--gpg-sign=ABC main', 'user.signingKey'],
    ['-S0xABC main', 'user.signingKey'],
    ['--rebase-merges=all main', 'rebase-cousins'],
    ['--keep-base --onto main main', '--keep-base and --onto'],
    ['--fork-point main~', 'no fork point'],
    ['--signoff --continue', 'cannot be used with'],
    ['--empty=stop main', '1 commit would become empty: "one"'],
  ])('"%s" is refused, and says why', (args, reason) => {
    const repo = diverged();
    const before = everything(repo);
    const { code, error } = run(repo, 'rebase', ...args.split(' ').filter(Boolean));
    expect([code, `${error.message} ${error.cure}`]).toEqual([2, expect.stringMatching(reason)]);
    expect(everything(repo)).toEqual(before);
  });

  test('HEAD can be named once it is detached, and the branch stays', () => {
    const repo = diverged();
    const topic = repo.id('topic');
    repo.git('switch', '-q', '--detach');
    run(repo, 'rebase', 'main', 'HEAD');
    expect([repo.subjects(), repo.id('topic')]).toEqual([['base', 'upstream', 'two'], topic]);
  });

  test('uncommitted changes are carried along, unless --no-autostash forbids it; --no-verify skips the hook', () => {
    const repo = diverged();
    repo.write({ 'two.c': 'edited\n' });
    addHook(repo, 'pre-rebase', 'exit 1');
    expect(run(repo, 'rebase', '--no-verify', '--no-autostash', 'main').error.code).toBe('uncommitted-changes');
    expect(run(repo, 'rebase', '--no-verify', '--verify', 'main').error.code).toBe('hook-refused');
    expect(repo.respin(['rebase', '--no-verify', '--autostash', '-q', 'main'])).toMatchObject({ code: 0, stdout: '' });
    expect([repo.subjects(), repo.read('two.c')]).toEqual([['base', 'upstream', 'two'], 'edited\n']);
  });

  test.skipIf(spawnSync('ssh-keygen', ['-?']).error)('-S signs, and --no-gpg-sign overrules the setting', () => {
    const [repo, key] = [diverged(), join(tempFolder(), 'key')];
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
    repo.git('config', 'gpg.format', 'ssh');
    repo.git('config', 'user.signingKey', key);
    run(repo, 'rebase', '-S', 'main');
    expect(repo.git('cat-file', 'commit', 'HEAD')).toContain('gpgsig');
    repo.git('config', 'commit.gpgSign', 'true');
    run(repo, 'rebase', '--no-gpg-sign', '-f', '--yes', 'main');
    expect(repo.git('cat-file', 'commit', 'HEAD')).not.toContain('gpgsig');
  });

  test('a sign-off goes where Git puts it', () => {
    const repo = diverged();
    const mine = 'Signed-off-by: Test User <user@example.com>';
    const bodies = [mine, `${mine}\nAcked-by: B <b@c>`, 'Note: a\n  continued', 'Prose.\nFixes: 1', `Prose.\n${mine}x`];
    for (const message of ['adc: looks like a trailer', ...bodies.map((body) => `subject\n\n${body}`)])
      repo.commit(message);
    expectSameAsGit(repo, ['--signoff', '--keep-base', 'main']);
  });

  test('the fork point leaves out what the upstream took back, and says so', () => {
    const repo = diverged();
    repo.git('branch', '-u', 'main');
    const tip = repo.id('main');
    for (const at of ['topic~', tip]) repo.git('branch', '-f', 'main', at);
    expect(expectSameAsGit(repo, []).warnings.map(({ code }) => code)).toContain('left-behind');
  });
});

describe('the new base', () => {
  test.each(['--onto main...a main', '--keep-base main'])('%s is refused where there are two merge bases', (args) => {
    const repo = diverged();
    repo.git('merge', '-q', '--no-edit', 'main');
    repo.git('checkout', '-q', 'main');
    repo.git('merge', '-q', '--no-edit', 'topic~');
    repo.git('checkout', '-qb', 'a', 'topic');
    expect(expectSameAsGit(repo, args.split(' ')).error.message).toContain('2 merge bases');
  });

  test('a commit that the upstream has a copy of is left out only if the new base has it too', () => {
    const repo = diverged();
    repo.git('checkout', '-q', 'main');
    repo.git('cherry-pick', 'topic');
    repo.commit('later', { 'later.c': 'later\n' });
    repo.git('checkout', '-q', 'topic');
    const subjectsAfter = (onto: string) => {
      const copy = repo.copy();
      const { warnings } = run(copy, 'rebase', '--onto', onto, 'main');
      return [copy.subjects(`${onto}..`).join(), warnings.some(({ code }) => code === 'not-in-new-base')];
    };
    expect(['main~3', 'main~2', 'main~'].map(subjectsAfter)).toEqual([
      ['one,two', true],
      ['two', true],
      ['', false],
    ]);
  });
});

describe('todo lists', () => {
  test('rebase.missingCommitsCheck=error wants a line for every commit', () => {
    const repo = diverged();
    repo.git('config', 'rebase.missingCommitsCheck', 'error');
    expect(rebase(repo, ['pick topic'], 'main').error.message).toMatch(/leaves out 1 commit \(\w+ "one"\)/);
    expectListAsGit(repo, ['drop topic~', 'pick topic']);
  });

  test('a merge into a new root goes on from what it names', () => {
    expectListAsGit(diverged(), ['reset [new root]', 'merge topic~', 'pick main']);
  });

  test('a new merge is by author.name, and committed by committer.name', () => {
    const repo = diverged();
    repo.git('config', 'author.name', 'Robin');
    repo.git('config', 'committer.name', 'Sam');
    rebase(repo, ['merge topic'], 'main');
    expect(repo.git('log', '-1', '--format=%an, %cn')).toBe('Robin, Sam');
  });

  test('a command before the first commit runs on the base, and can stop the rebase', () => {
    const repo = diverged();
    const needs = (file) => [`exec git cat-file -e HEAD:${file}`, 'pick topic'];
    expect(rebase(repo, needs('two.c'), 'main').status).toBe('failed');
    expect(rebase(repo, needs('up.c'), 'main').status).toBe('applied');
  });

  test('--autosquash folds a fixup into the merge that it names', () => {
    const repo = diverged();
    repo.git('checkout', '-qb', 'side', 'topic~2');
    repo.commit('side', { 'side.c': 'side\n' });
    repo.git('checkout', '-q', 'topic');
    repo.git('merge', '-q', '-m', 'Join the sides', 'side');
    repo.commit('later', { 'later.c': 'later\n' });
    repo.commit('fixup! Join the sides', { 'side.c': 'better\n' });
    const args = ['--autosquash', '-r', '--keep-base', 'main'];
    expectSameAsGit(repo, args, ['-i', ...args]);
    expect(repo.git('show', 'HEAD~:side.c')).toBe('better');
  });
});

test.each([
  ['tools/join %A %B', []],
  ['sh "./tools/join" "%A" %B', ['-X', 'patience']],
  ['sh .git/join %A %B', []],
])('the merge driver "%s" is found in the project', (driver, flags) => {
  const repo = TestRepo.init();
  const sort = 'sort -u "$1" "$2" -o "$1"\n';
  repo.write({ 'tools/join': '#!/bin/sh\n. "$(dirname "$0")/sort"\n', 'tools/sort': sort, '.git/join': sort });
  chmodSync(join(repo.path, 'tools/join'), 0o755);
  repo.git('config', 'merge.join.driver', driver);
  repo.commit('base', { '.gitattributes': 'list merge=join\n', list: 'a\n' });
  repo.git('branch', 'topic');
  repo.commit('b', { list: 'a\nb\n' });
  repo.git('checkout', '-q', 'topic');
  repo.commit('c', { list: 'a\nc\n' });
  expectSameAsGit(repo, [...flags, 'main']);
  expect(repo.read('list')).toBe('a\nb\nc\n');
});
