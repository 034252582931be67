import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { writeSample } from './write-sample';

const folder = () => mkdtempSync(join(tmpdir(), 'sample-'));
let repo: string;

const git = (...args: string[]) =>
  execFileSync(process.env.RESPIN_GIT || 'git', args, { cwd: repo, encoding: 'latin1', stdio: 'pipe' }).trimEnd();
const lines = (...args: string[]) => git(...args).split('\n');
const id = (subject: string) =>
  lines('log', '-10', '--format=%H %s', 'master')
    .find((line) => line.slice(41) === subject)!
    .slice(0, 40);

function useConfig(text: string) {
  const file = join(folder(), 'config');
  writeFileSync(file, text);
  vi.stubEnv('GIT_CONFIG_GLOBAL', file);
}

beforeEach(async () => {
  repo = join(folder(), 'front panel');
  await writeSample(repo);
});
afterEach(() => vi.unstubAllEnvs());

test('is a sound repository with master checked out, a side branch, a merge and a release', () => {
  expect(git('fsck', '--strict')).toBe('');
  expect(git('status', '--porcelain', '--branch')).toBe('## master');
  expect(lines('for-each-ref', '--format=%(refname) %(objecttype)')).toEqual([
    'refs/heads/devel commit',
    'refs/heads/master commit',
    'refs/tags/v0.862 tag',
  ]);
  expect(git('remote')).toBe('');
  expect(git('merge-base', 'master', 'devel')).toBe(id('wip'));
  expect(git('rev-list', '--count', 'v0.862..master')).toBe('10');
  const merge = git('rev-list', '--merges', 'v0.862');
  expect(git('merge-tree', '--write-tree', `${merge}^1`, `${merge}^2`)).toBe(git('rev-parse', `${merge}^{tree}`));
});

test('has the ailments of a real project', () => {
  expect(git('ls-tree', '--name-only', git('rev-list', '--max-parents=0', 'master'))).toBe('panel0861.c');
  expect(git('log', '--format=', '--name-status', '-M', '--', 'panel086?.c')).toMatch(/R\d+\tpanel0861.c\tpanel0862.c/);
  expect(lines('rev-list', git('rev-list', 'master', '--', 'nbproject/project.xml'))).toHaveLength(4);
  for (const path of ['build', 'dist/default', 'nbproject/Makefile-genesis.properties']) {
    expect(lines('rev-list', 'master', '--', path).length).toBeGreaterThan(7);
  }
  expect(lines('ls-files')).toEqual(
    expect.arrayContaining(['panel0861.lst', 'release/panel0862.hex', 'dist/lib/swrmath.a']),
  );
  expect(git('show', 'master:nbproject/configurations.xml')).toContain('>dist/lib/swrmath.a<');
  const crlf = lines('rev-list', '--reverse', 'master', '--', 'lcd.c').map((at) =>
    git('show', `${at}:lcd.c`).includes('\r\n'),
  );
  expect(crlf).toEqual([false, true, false, false]);
  expect(git('show', 'master:temperature.c')).toContain('\xb11 \xb0C \x96 allow');
});

test('has the same ids whatever the settings, and looks unchanged under them', async () => {
  const refs = git('show-ref');
  useConfig(
    '[core]\nautocrlf = true\nsafecrlf = true\n[init]\ndefaultBranch = trunk\n[commit]\ngpgSign = true\n' +
      '[tag]\ngpgSign = true\n[i18n]\ncommitEncoding = latin1\n',
  );
  vi.stubEnv('GIT_DEFAULT_HASH', 'sha256');
  vi.stubEnv('TZ', 'Asia/Kathmandu');
  repo = folder();
  await writeSample(repo);
  expect(git('show-ref')).toBe(refs);
  expect(git('status', '--porcelain', '--branch')).toBe('## master');
});

test('has the user play its author, whoever they are and however they sign', () => {
  useConfig('[user]\n\tname = Other\n\temail = other@example.com\n[commit]\n\tgpgSign = true\n');
  expect(git('config', 'commit.gpgSign')).toBe('false');
  expect(git('var', 'GIT_COMMITTER_IDENT')).toContain('Bench Engineer <bench@example.com>');
});

test('refuses a folder with files in it, and a file', async () => {
  const taken = folder();
  writeFileSync(join(taken, 'notes.txt'), 'mine');
  await expect(writeSample(taken)).rejects.toMatchObject({ name: 'Refusal', code: 'folder-not-empty' });
  await expect(writeSample(join(taken, 'notes.txt'))).rejects.toMatchObject({ name: 'Refusal', code: 'not-a-folder' });
  expect(readdirSync(taken)).toEqual(['notes.txt']);
  expect(readFileSync(join(taken, 'notes.txt'), 'utf8')).toBe('mine');
});

test('leaves nothing behind when Git fails half way', async () => {
  const attributes = join(folder(), 'attributes').replaceAll('\\', '/');
  writeFileSync(attributes, 'menu.c filter=absent\n');
  useConfig(`[core]\nattributesFile = ${attributes}\n[filter "absent"]\nsmudge = false\nrequired = true\n`);
  const [empty, absent] = [folder(), join(folder(), 'new')];
  for (const target of [empty, absent]) await expect(writeSample(target)).rejects.toThrow('absent');
  expect(readdirSync(empty)).toEqual([]);
  expect(existsSync(absent)).toBe(false);
});

test('the two adc commits conflict when swapped, in adc.c alone', () => {
  const [scale, average] = [id('adc: scale reflected power'), id('adc: average eight samples')];
  expect(git('rev-parse', `${average}^`)).toBe(scale);
  git('checkout', '--detach', `${scale}^`);
  expect(() => git('cherry-pick', average)).toThrow();
  expect(git('diff', '--name-only', '--diff-filter=U')).toBe('adc.c');
});

test('the fixup autosquashes, and the debug prints drop, without a conflict', () => {
  const tree = git('rev-parse', 'master^{tree}');
  git('-c', 'sequence.editor=true', 'rebase', '-i', '--autosquash', 'v0.862');
  expect(git('rev-list', '--count', 'v0.862..master')).toBe('9');
  expect(git('rev-parse', 'master^{tree}')).toBe(tree);
  git('rebase', '--onto', 'v0.862', id('Debug prints'));
  expect(git('show', 'master:panel0862.c')).not.toContain('serial_debug');
});

describe.skipIf(spawnSync('cc', ['--version']).status !== 0)('with a host compiler', () => {
  const objects = new Map();
  function compile() {
    const sources = readdirSync(repo).filter((name) => name.endsWith('.c'));
    const flags = ['-std=c99', '-Wall', '-Werror'];
    // Most files are the same from one commit to the next, and are compiled once.
    const headers = readdirSync(repo).filter((name) => name.endsWith('.h'));
    const textOf = (name) => {
      const text = readFileSync(join(repo, name), 'latin1');
      return [text, ...headers.filter((header) => text.includes(`"${header}"`)).map(textOf)].join('\0');
    };
    for (const source of sources.filter((name) => !objects.has(textOf(name)))) {
      const object = join(folder(), 'unit.o');
      const result = spawnSync('cc', [...flags, '-c', '-o', object, source], { cwd: repo, encoding: 'utf8' });
      if (result.status !== 0 || result.stderr) return result;
      objects.set(textOf(source), object);
    }
    const linked = sources.map((name) => objects.get(textOf(name)));
    return spawnSync('cc', ['-o', join(folder(), 'panel'), ...linked], { encoding: 'utf8' });
  }

  test('every commit compiles', () => {
    for (const commit of lines('rev-list', '--all')) {
      git('checkout', '--detach', commit);
      expect(compile(), git('log', '-1', '--format=%s')).toMatchObject({ status: 0, stderr: '' });
    }
  });

  test.skipIf(spawnSync('make', ['--version']).status !== 0)('make builds a program that runs', () => {
    execFileSync('make', { cwd: repo, stdio: 'pipe' });
    expect(spawnSync(join(repo, 'build', 'host', 'panel')).status).toBe(0);
  });

  test('two neighbours swap without a conflict, but break the build in between', () => {
    const [adds, calls] = [id('lcd: add centred text'), id('Show firmware version at boot')];
    git('checkout', '--detach', `${adds}^`);
    git('cherry-pick', calls);
    expect(compile()).toMatchObject({ status: 1, stderr: expect.stringContaining('lcd_centred') });
    git('cherry-pick', adds);
    expect(git('diff', calls)).toBe('');
  });
});
