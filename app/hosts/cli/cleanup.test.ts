import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesOf } from '../../../e2e/repos/clean';
import { fileWith, run } from '../../../e2e/repos/command';
import { tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { writeSample } from '../../tasks/sample/write-sample';

async function sample() {
  const repo = new TestRepo(tempFolder());
  await writeSample(repo.path);
  return repo;
}

test('a dry run prints the diagnosis and writes nothing; a plain run applies it, once', async () => {
  const repo = await sample();
  const state = () => [repo.refs(), repo.git('count-objects', '-v')];
  const before = state();
  const { code, stdout } = repo.respin(['cleanup', '--dry-run']);
  expect([code, state()]).toEqual([0, before]);
  expect(stdout).toContain('Found an MPLAB X project in the root folder.');
  expect(stdout).toContain('dist/lib/swrmath.a: named in configurations.xml');

  const [map, old] = [join(tempFolder(), 'ids.txt'), repo.id('master')];
  const report = JSON.parse(repo.respin(['cleanup', '--json', '--keep-old', '--id-map', map]).stdout);
  expect([report.status, report.after.files, repo.id('was/master')]).toEqual(['applied', filesOf(repo).length, old]);
  expect(readFileSync(map, 'utf8')).toContain(`\n${old} ${repo.id('master')}\n`);
  expect(JSON.parse(repo.respin(['cleanup', '--json']).stdout).status).toBe('unchanged');
});

test('given rules are the only ones, and a saved plan carries the file to inject', async () => {
  const repo = await sample();
  const outside = new TestRepo(tempFolder());
  outside.write({ licence: 'Free\r\n', map: 'Radio Engineer <rf@example.com>\n' });
  const file = (name: string) => join(outside.path, name);
  const rules = [
    '--remove',
    './dist/',
    '--keep',
    '*.a',
    '--move',
    'release/:shipped',
    '--eol',
    '--mailmap',
    file('map'),
  ];
  repo.respin([
    'cleanup',
    ...rules,
    '--inject',
    `doc/LICENSE=${file('licence')}`,
    '--dry-run',
    '--save-plan',
    file('plan'),
  ]);
  outside.write({ licence: null });
  expect(repo.respin(['apply', file('plan')]).code).toBe(0);
  const files = filesOf(repo);
  expect(files.filter((path) => /^(dist|shipped|doc|\.git)/.test(path))).toEqual([
    '.gitattributes',
    'dist/lib/swrmath.a',
    'doc/LICENSE',
    'shipped/panel0862.hex',
  ]);
  expect(files).toContain('nbproject/Makefile-impl.mk');
  expect(repo.git('show', 'HEAD:.gitattributes')).toMatch(/^\* text=auto$/m);
  expect(repo.git('log', '--format=%an')).toContain('Radio Engineer');
});

test('bad rules are refused with the cause, and a pattern that matches nothing is reported', async () => {
  const repo = await sample();
  const refs = repo.refs();
  const refusals = {
    'absent.txt does not exist': ['--inject', 'a=absent.txt'],
    '--move takes OLD:NEW': ['--move', 'lcd.c'],
    'not a path inside the project': ['--move', 'lcd.c:../lcd.c'],
    'lcd.h already exists in commit': ['--move', 'lcd.c:lcd.h'],
  };
  for (const [cause, args] of Object.entries(refusals)) {
    expect(repo.respin(['cleanup', ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  }
  const idle = repo.respin(['cleanup', '--remove', 'biuld/']);
  expect(idle).toMatchObject({ code: 0, stderr: expect.stringContaining('"biuld/" matches no file') });
  expect(repo.refs()).toEqual(refs);
});

test('a mistyped pattern of --format is named, and so is a replaced text that stays in a note or the kept history', () => {
  const repo = TestRepo.init();
  repo.commit('Start', { 'src/a.c': 'hunter2secret\n' });
  repo.git('notes', 'add', '-m', 'It is hunter2secret');
  const said = (...args: string[]): string[] =>
    run(repo, 'cleanup', '--dry-run', ...args).warnings.map(({ message }) => message);
  expect(said('--format', '*.C=git stripspace')).toEqual([expect.stringContaining('"*.C" matches no file')]);
  expect(said('--format', '*.c=git stripspace')).toEqual([]);
  expect(said('--replace-text', fileWith('hunter2secret\n'), '--keep-old')).toEqual(
    expect.arrayContaining([
      expect.stringContaining('stays in 1 note'),
      expect.stringContaining('old history is kept as a branch'),
    ]),
  );
});
