// What differs on Windows. Nothing here needs Git's `sh`, which does not run under Wine.
import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyPlan, button, dragOver, planRow, release, undoLast } from '../fixtures/edit-screen';
import { expect, type Respin, screenshots, test } from '../fixtures/respin';
import { everything, fileWith } from '../repos/command';
import { lines, type TestRepo } from '../repos/test-repo';
import { commandFor, runOnWindows, type Trouble, windowsPath, windowsRepo } from './on-windows';

const crlf = (changed?: Record<number, string>): string => lines(changed).replaceAll('\n', '\r\n');
const longPath = `${'a folder with a long name/'.repeat(11)}Größe.c`;
/** core.longpaths is an addition of Git for Windows, which the Git under Wine lacks. */
const longestForGit = process.platform === 'win32' ? longPath : longPath.slice(-85);

function bench(respin: Respin) {
  const repo = windowsRepo(respin);
  repo.commit('base', { 'main.c': crlf(), 'adc.c': crlf() });
  const first = repo.commit('first', { 'adc.c': crlf({ 1: 'first' }) });
  const second = repo.commit('second', { 'main.c': crlf({ 1: 'second' }) });
  const run = (args: string[], trouble?: Trouble) => runOnWindows(respin, repo, args, trouble);
  const apply = (...args: string[]) => {
    const { status, stderr } = run(args);
    expect(status, stderr).toBe('applied');
  };
  const todo = (...steps: string[]) => ['rebase', '--todo', windowsPath(fileWith(steps.join('\r\n')))];
  return { repo, first, second, run, apply, todo, dropFirst: [...todo(`pick ${second}`), 'HEAD~2'] };
}

function expectNothingLeft(respin: Respin, repo: TestRepo): void {
  const inGit = readdirSync(join(repo.path, '.git'), { recursive: true, encoding: 'utf8' });
  expect(inGit.filter((path) => /\.(lock|keep|partial|new)$|claim-|pending|prepared/.test(path))).toEqual([]);
  expect(readdirSync(respin.env.TMPDIR).filter((name) => name.startsWith('respin-'))).toEqual([]);
}

test('in the window: drag, drop a commit, wait for a scanner, apply and undo', async ({ respin }) => {
  const { repo } = bench(respin);
  repo.commit('third', { 'third.c': crlf() });
  const before = everything(repo);
  const until = join(respin.folder(), 'let-go');
  const serve = commandFor(respin, repo, ['serve', windowsPath(repo.path)], { hold: { file: 'adc.c', until } });
  const { page } = await respin.attach(...serve, respin.env.HOME);

  await dragOver(page, planRow(page, 'third'), planRow(page, 'second'), 'below');
  await release(page);
  await planRow(page, 'first').click();
  await page.keyboard.press('d');
  await expect(button(page, 'Review and apply')).toBeEnabled();
  const applied = applyPlan(page);
  const waiting = page.getByText('has adc.c open');
  await expect(waiting).toBeVisible();
  await screenshots(page, 'held-file');
  writeFileSync(until, '');
  await applied;
  await expect(waiting).toBeHidden();
  expect([repo.subjects(), repo.read('adc.c'), repo.status()]).toEqual([['base', 'third', 'second'], crlf(), '']);
  await undoLast(page);
  expect(everything(repo)).toEqual(before);
});

test('rebase and undo, with uncommitted work, a read-only file, a long path and a change of case', ({ respin }) => {
  const { repo, first, second, apply, todo } = bench(respin);
  repo.git('mv', 'adc.c', 'ADC.c');
  repo.commit('dropped', { 'main.c': crlf({ 1: 'second', 10: 'dropped' }), [longestForGit]: crlf() });
  repo.write({ 'main.c': crlf({ 1: 'second', 10: 'dropped', 20: 'mine' }) });
  for (const file of ['main.c', longestForGit]) chmodSync(join(repo.path, file), 0o444);
  const before = everything(repo);

  apply(...todo(`pick ${second}`, `pick ${first}`), 'HEAD~3');
  expect(repo.subjects()).toEqual(['base', 'second', 'first']);
  expect(readdirSync(repo.path).sort()).toEqual(['.git', 'adc.c', 'main.c']);
  expect([repo.read('main.c'), repo.status()]).toEqual([crlf({ 1: 'second', 20: 'mine' }), ' M main.c']);
  apply('undo');
  expect(everything(repo)).toEqual(before);
  expectNothingLeft(respin, repo);
});

test('clean up, then absorb', ({ respin }) => {
  const { repo, apply } = bench(respin);
  repo.commit('built', { 'main.o': Buffer.from('\x7fELF\0'), 'uart.c': crlf() });
  apply('cleanup', '--remove', '*.o', '--yes');
  expect(repo.git('log', '--format=', '--name-only')).not.toContain('main.o');
  expect(repo.read('main.o')).toBe('\x7fELF\0');

  repo.write({ 'adc.c': crlf({ 1: 'first, mended' }) });
  apply('absorb', 'HEAD~3');
  expect(repo.git('show', ':/^first', '--format=')).toContain('+first, mended\n');
  expect([repo.read('adc.c'), repo.status()]).toEqual([crlf({ 1: 'first, mended' }), '?? main.o']);
  expectNothingLeft(respin, repo);
});

test('splice an older repository, and import a zip file with a long path before that', ({ respin }) => {
  const { repo, apply } = bench(respin);
  const older = windowsRepo(respin);
  older.commit('older', { 'main.c': crlf({ 5: 'older' }), 'Größe.c': crlf(), '.gitignore': 'a folder*\r\n' });
  const zip = join(respin.folder(), 'v1.zip');
  // Respin unpacks and removes the long path itself.
  older.git('archive', '-o', zip, `--add-virtual-file=${longPath}:ignored`, 'HEAD');
  const trees = repo.git('rev-parse', 'HEAD^{tree}') + older.git('rev-parse', 'HEAD^{tree}');

  apply('splice', windowsPath(older.path));
  apply('import', windowsPath(zip));
  expect(repo.subjects().slice(1)).toEqual(['older', 'base', 'first', 'second']);
  expect(repo.id('HEAD^{tree}') + repo.id('HEAD~4^{tree}')).toBe(trees);
  expectNothingLeft(respin, repo);
});

test('after a kill between two files, the next start finishes', ({ respin }) => {
  const { repo, run, apply, dropFirst } = bench(respin);
  const before = everything(repo);
  expect(run(dropFirst, { killAt: '^rename adc.c' }).status).toBeUndefined();
  expect([repo.subjects(), repo.read('adc.c')]).toEqual([['base', 'second'], crlf({ 1: 'first' })]);
  expect(run(['absorb']).stderr).toContain('finished');
  expect([repo.read('adc.c'), repo.status()]).toEqual([crlf(), '']);
  apply('undo');
  expect(everything(repo)).toEqual(before);
  expectNothingLeft(respin, repo);
});

test('a file that is held open, a reserved name and two that differ in case change nothing', ({ respin }) => {
  const { repo, run, dropFirst } = bench(respin);
  // As they would arrive from Linux.
  for (const [branch, name] of [
    ['device', 'aux.c'],
    ['twin', 'MAIN.c'],
  ]) {
    const tree = repo.bytes(['mktree'], {
      input: `${repo.git('ls-tree', 'HEAD')}\n100644 blob ${repo.id('HEAD:adc.c')}\t${name}\n`,
    });
    repo.git('branch', branch, repo.git('commit-tree', '-p', 'HEAD', '-m', branch, String(tree).trim()));
  }
  const before = everything(repo);
  expect(run(dropFirst, { hold: { file: 'adc.c' } })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/Waiting for .* adc.c\n[^]*adc.c cannot be written/),
  });
  expect(run(dropFirst, { hold: { file: 'adc.c', alone: true } }).stderr).toMatch(/adc.c\nClose the program/);
  expect(run(['rebase', 'device']).error?.message).toContain('"aux.c", which Windows keeps for a device');
  expect(run(['rebase', 'twin']).error?.message).toContain('differ only in letter case');
  expect(everything(repo)).toEqual(before);
  expectNothingLeft(respin, repo);
});

test('builds run in cmd.exe, where a missing program is told from a failure', ({ respin }) => {
  const { repo, run } = bench(respin);
  repo.commit('third', { 'third.c': crlf() });
  const built = (command: string) =>
    run(['check', 'HEAD~3', '-x', command, '-j', '1']).stderr.match(/^\w+ (passed|failed) \(/gm);
  expect(built('if not exist third.c exit 1')?.map((line) => line.split(' ')[1])).toEqual([
    'failed',
    'failed',
    'passed',
  ]);
  // The oldest and the newest are enough to know.
  expect(built('no-such-compiler main.c')).toHaveLength(2);
  expectNothingLeft(respin, repo);
});
