// Respin installed through npm, with no checkout in reach.
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageRoot } from '../../app/system/package-root';
import { planRows } from '../fixtures/edit-screen';
import { expect, test, type Respin } from '../fixtures/respin';

/** With the machine's own settings and cache. */
function npm(cwd: string, ...args: string[]): void {
  execFileSync('npm', [...args, '--prefer-offline', '--no-audit', '--no-fund'], { cwd, stdio: 'pipe' });
}

function installInEmptyFolder(respin: Respin, ...what: string[]): string {
  const folder = respin.folder();
  writeFileSync(join(folder, 'package.json'), '{}');
  npm(folder, 'install', ...what);
  expect(readdirSync(join(folder, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['respin']);
  return join(folder, 'node_modules', '.bin', 'respin');
}

async function expectToWork(respin: Respin, program: string): Promise<void> {
  const repo = join(respin.folder(), 'front-panel');
  const run = (...args: string[]) => execFileSync(program, args, { env: respin.env, stdio: 'pipe' });
  run('demo', repo);
  const before = respin.git(repo, 'rev-parse', 'HEAD');
  run('cleanup', '-C', repo, '--yes');
  expect(respin.git(repo, 'rev-parse', 'HEAD')).not.toBe(before);
  run('undo', '-C', repo);
  expect(respin.git(repo, 'rev-parse', 'HEAD')).toBe(before);
  const { page } = await respin.attach(program, ['.'], repo);
  await expect(planRows(page).first()).toBeVisible();
}

/** Each command loads parts of the bundle that no other does. */
function expectEveryCommand(respin: Respin, program: string): void {
  const cwd = respin.folder();
  const run = (line: string) => spawnSync(program, line.split(' '), { cwd, env: respin.env, encoding: 'utf8' });
  mkdirSync(join(cwd, 'copy'));
  writeFileSync(join(cwd, 'copy', 'main.c'), '');
  respin.git(cwd, 'init', '-q', 'older');
  for (const [line, status] of [
    ['demo panel', 'applied'],
    ['import -C older ../copy', 'applied'],
    ['rebase -C panel --autosquash v0.862 --dry-run --save-plan ../plan.json', 'ready'],
    ['apply -C panel ../plan.json', 'applied'],
    ['undo -C panel', 'applied'],
    ['redo -C panel', 'applied'],
    ['splice -C panel ../older --dry-run', 'ready'],
    ['absorb -C panel', 'unchanged'],
    ['check -C panel v0.862', 'failed'],
    ['log -C panel', 'unchanged'],
    ['edit-todo missing', 'bad-file'],
    ['mergetool a b c d', 'bad-file'],
  ]) {
    const answer = JSON.parse(run(`${line} --json`).stdout);
    expect(answer.error?.code ?? answer.status, line).toBe(status);
  }
}

// The longest first, so that both workers end together.
test('it installs from a Git URL', async ({ respin }) => {
  // A repository of the files as they are now, committed or not.
  const source = respin.folder();
  const listed = execFileSync('git', ['ls-files', '-z', '-co', '--exclude-standard'], { cwd: packageRoot() });
  for (const name of String(listed).split('\0'))
    if (name && existsSync(join(packageRoot(), name))) cpSync(join(packageRoot(), name), join(source, name));
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Respin']]) respin.git(source, ...args);
  await expectToWork(respin, installInEmptyFolder(respin, '--allow-git=all', `git+${pathToFileURL(source)}`));
});

test('the packed file is small, installs both ways, and does without downloads that are blocked', async ({
  respin,
}) => {
  const folder = respin.folder();
  npm(packageRoot(), 'pack', '--pack-destination', folder);
  const packed = join(folder, readdirSync(folder)[0]);
  expect(statSync(packed).size).toBeLessThan(4e6);
  expectEveryCommand(respin, installInEmptyFolder(respin, packed));
  npm(folder, 'install', '--global', '--prefix', folder, packed);
  const program = join(folder, 'bin', 'respin');
  await expectToWork(respin, program);

  const asked: unknown[] = [];
  const mirror = createServer((request, response) => (asked.push(request.url), response.writeHead(403).end()));
  await once(mirror.listen(0, '127.0.0.1').unref(), 'listening');
  respin.env.RESPIN_DOWNLOADS = `http://127.0.0.1:${(mirror.address() as AddressInfo).port}`;
  const asOnADesktop = ['-u', 'ELECTRON_OVERRIDE_DIST_PATH', '-u', 'RESPIN_GIT', 'DISPLAY=:test', program];
  const first = await respin.attach('env', asOnADesktop, folder);
  await expect(first.page.getByRole('button', { name: 'Try the sample project' })).toBeVisible();
  await respin.attach('env', asOnADesktop, folder);
  await respin.close();
  expect((await first.ended).stderr).toMatch(/Electron could not be downloaded \(the server answered 403\), so/);
  expect(asked.sort()).toEqual([expect.stringMatching(/^\/dugite.*gz$/), expect.stringMatching(/^\/electron.*zip$/)]);
});
