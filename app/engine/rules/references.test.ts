import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { clean } from '../../../e2e/repos/clean';
import { rebase, run } from '../../../e2e/repos/command';
import { apply, openSession, planAfter, preview } from '../../../e2e/repos/engine';
import { mplab, mplabPath, projectFile, projectPaths, type Settings } from '../../../e2e/repos/project-files';
import { catchUpIn, publishTicked } from '../../../e2e/repos/share';
import { team } from '../../../e2e/repos/team';
import { type Files, TestRepo } from '../../../e2e/repos/test-repo';
import { asOid } from '../../model/git/oid';
import { addPatch } from '../../model/plan/patches';
import { emptyPlan } from '../plans/create';
import { ReferenceMover } from './move-references';
import * as moved from './moved-references';

afterEach(() => void vi.restoreAllMocks());

const listing = projectPaths.filter((path) => path !== 'p.ioc');
const projects = (settings: Partial<Settings>): Files =>
  Object.fromEntries(listing.map((path) => [path, projectFile(path, settings)]));
const moving = (repo: TestRepo, ...moves: string[]) =>
  run(repo, 'cleanup', ...moves.flatMap((move) => ['--move', move]), '--update-references');

function withFiles(files: Files): TestRepo {
  const repo = TestRepo.init();
  repo.commit('Start', files);
  return repo;
}

test('every IDE’s project follows a renamed source and a moved folder, in every commit', () => {
  const repo = withFiles({
    ...projects({ files: ['src/lcd2.c'], includes: ['inc'] }),
    'src/lcd2.c': '',
    'inc/lcd.h': '',
  });
  repo.commit('More', projects({ files: ['src/lcd2.c', 'old/lcd2.c'], includes: ['inc', 'include2'] }));
  expect(moving(repo, 'src/lcd2.c:src/lcd.c', 'inc:hal/inc')).toMatchObject({ code: 0, warnings: [] });
  const wanted = [
    ['HEAD~', { files: ['src/lcd.c'], includes: ['hal/inc'] }],
    ['HEAD', { files: ['src/lcd.c', 'old/lcd2.c'], includes: ['hal/inc', 'include2'] }],
  ] as const;
  for (const [commit, settings] of wanted)
    for (const path of listing)
      expect(repo.git('show', `${commit}:${path}`)).toBe(projectFile(path, settings).trimEnd());
});

test('a project that moves finds the files that stay, and one that moves with them is unchanged', () => {
  const repo = withFiles({ 'p.ewp': projectFile('p.ewp'), 'main.c': '', 'inc/a.h': '' });
  expect(moving(repo, '.:fw').code).toBe(0);
  expect(repo.read('fw/p.ewp')).toBe(projectFile('p.ewp'));
  expect(moving(repo, 'fw/p.ewp:ide/p.ewp').code).toBe(0);
  expect(repo.read('ide/p.ewp')).toBe(projectFile('p.ewp', { files: ['../fw/main.c'], includes: ['../fw/inc'] }));
});

const includes = (...names: string[]): string => names.map((name) => `#include ${name}\r\n`).join('');

test.each([
  ['inc/lcd.h:inc/display.h', 'src/main.c', ['"display.h"', '"..\\inc\\display.h"', '"own.h"', '<display.h>']],
  ['inc:api', 'src/main.c', ['"LCD.h"', '"..\\api\\lcd.h"', '"own.h"', '<lcd.h>']],
  ['src/own.h:lib/own.h', 'src/main.c', ['"LCD.h"', '"..\\inc\\lcd.h"', '"../lib/own.h"', '<lcd.h>']],
  ['src/main.c:main.c', 'main.c', ['"LCD.h"', '"inc\\lcd.h"', '"src/own.h"', '<lcd.h>']],
])('#include lines follow %s', (move, path, wanted) => {
  const main = includes('"LCD.h"', '"..\\inc\\lcd.h"', '"own.h"', '<lcd.h>', '<stdio.h>');
  const repo = withFiles({
    'src/main.c': main,
    'src/own.h': '',
    'inc/lcd.h': '',
    'lib2/own.h': '',
    'lib2/x.c': includes('"own.h"'),
  });
  expect(moving(repo, move).code).toBe(0);
  expect([repo.read(path), repo.read('lib2/x.c')]).toEqual([includes(...wanted, '<stdio.h>'), includes('"own.h"')]);
});

test.each<[string, Files, () => unknown]>([
  [
    'still names lcd.h',
    mplab({ files: ['lcd.h'] }),
    () => vi.spyOn(ReferenceMover.prototype, 'map').mockImplementation(async (tree) => tree),
  ],
  [
    'still names lcd.h',
    { 'main.c': includes('"lcd.h"') },
    () => vi.spyOn(ReferenceMover.prototype, 'map').mockImplementation(async (tree) => tree),
  ],
  [
    'differs',
    mplab({ files: ['lcd.h'] }),
    () => vi.spyOn(moved, 'followInProject').mockReturnValue(projectFile(mplabPath, { files: ['other.h'] })),
  ],
  [
    'differs',
    mplab({ files: ['lcd.h'] }),
    () => vi.spyOn(moved, 'followInProject').mockReturnValue(projectFile(mplabPath, { files: ['new.h'], level: '1' })),
  ],
  [
    'differs',
    { 'main.c': includes('"lcd.h"') },
    () => vi.spyOn(moved.Headers.prototype, 'follow').mockReturnValue('elsewhere/new.h'),
  ],
])('the proof refuses references that went wrong: %s (%#)', async (fault, files, sabotage) => {
  const repo = withFiles({ ...files, 'lcd.h': '' });
  sabotage();
  const rules = [{ kind: 'move', from: 'lcd.h', to: 'new.h', updateReferences: true } as const];
  const { blockers } = await preview(await openSession(repo), {
    ...emptyPlan('refs/heads/main', asOid(repo.id('HEAD'))),
    rules,
  });
  expect(blockers).toMatchObject([{ code: 'proof-failed', message: expect.stringContaining(fault) }]);
});

const projectWarnings = ({ warnings }: ReturnType<typeof run>): string[] =>
  warnings.flatMap(({ code, message }) => (code.startsWith('project-') ? message : []));

test('before Apply, a file that the plan takes from under a project is named, and one that was never there is not', () => {
  const repo = withFiles({ ...mplab({ files: ['Main.c', 'never.c'] }), 'main.c': '' });
  for (const rule of [
    ['--move', 'main.c:app.c'],
    ['--remove', 'main.c'],
    ['--move', 'nbproject:ide/nbproject'],
  ])
    expect(projectWarnings(run(repo, 'cleanup', '--dry-run', ...rule))).toEqual([
      expect.stringContaining('lists Main.c, which the plan takes away'),
    ]);
});

test('before Apply, a reorder that lists a file too early is named', () => {
  const repo = withFiles({ ...mplab(), 'main.c': '' });
  const [adds, lists] = [repo.commit('Add', { 'a.c': 'a' }), repo.commit('List', mplab({ files: ['main.c', 'a.c'] }))];
  expect(projectWarnings(rebase(repo, [`pick ${lists}`, `pick ${adds}`], 'HEAD~2'))).toEqual([
    `In "List", ${mplabPath} lists a.c, which the plan takes away.`,
  ]);
});

test('before Apply, a project that the plan breaks is named, and one that was broken is not', () => {
  const repo = withFiles({ ...mplab(), 'old.ewp': '<<<<<<< NDEBUG\n' });
  repo.write({ '.git/list': 'NDEBUG==><gone>\n' });
  expect(projectWarnings(run(repo, 'cleanup', '--dry-run', '--replace-text', '.git/list'))).toEqual([
    expect.stringContaining(`could not open ${mplabPath}: it is not well-formed`),
  ]);
});

test('uncommitted work follows, staged or not, and undo and redo give each state back', () => {
  const using = (header: string, more = '') => includes(`"${header}"`) + more;
  const repo = withFiles({
    ...mplab({ files: ['lcd.h'] }),
    'lcd.h': '',
    'a.c': using('lcd.h'),
    'b.c': '',
    'c.c': '',
    'src/d.c': '',
  });
  const staged = (header: string): Files => ({ 'c.c': using(header), 'new.c': using(header) });
  const unstaged = (header: string, folder: string): Files => ({
    ...mplab({ files: [header, `${folder}/d.c`] }),
    'a.c': using(header, includes('<stdio.h>')),
    'b.c': using(header),
    'c.c': using(header, 'more\n'),
    [`${folder}/d.c`]: using(`../${header}`),
    'loose.c': using('lcd.h'),
  });
  repo.write(staged('lcd.h'));
  repo.git('add', '.');
  repo.write(unstaged('lcd.h', 'src'));
  const expectState = (header: string, folder: string): void => {
    for (const [path, text] of Object.entries(unstaged(header, folder))) expect(repo.read(path), path).toBe(text);
    expect(repo.git('diff', '--cached', '--name-only')).toBe('c.c\nnew.c');
    expect([repo.git('show', ':c.c'), repo.git('show', ':new.c'), repo.read('new.c').trim()]).toEqual(
      Array(3)
        .fill(using(header).trim())
        .map((text) => expect.stringContaining(text)),
    );
  };

  expect(moving(repo, 'lcd.h:display.h', 'src:app')).toMatchObject({
    code: 0,
    warnings: [{ code: 'untracked-references', message: expect.stringContaining('does not track loose.c,') }],
  });
  expectState('display.h', 'app');
  expect(run(repo, 'undo').code).toBe(0);
  expectState('lcd.h', 'src');
  expect(run(repo, 'redo').code).toBe(0);
  expectState('display.h', 'app');

  repo.write({ 'b.c': using('display.h', '\n\nlater\n') });
  repo.git('add', 'b.c');
  expect(run(repo, 'undo').code).toBe(0);
  expect(repo.read('b.c')).toContain('later');
  expect(repo.read('a.c')).toBe(unstaged('lcd.h', 'src')['a.c']);
});

test('a file that keeps its CRLF or its real text on disk follows all the same', () => {
  const lines = '1\r\n2\r\n3\r\n';
  const state = (header: string, later = ''): Files => ({
    'key.c': `${includes(`"${header}"`)}${lines}hunter2\r\n${later}`,
    'staged.c': later + lines + includes(`"${header}"`),
    'unstaged.c': later + lines + includes(`"${header}"`),
  });
  const repo = withFiles({ ...state('lcd.h'), 'staged.c': lines, 'unstaged.c': lines, 'lcd.h': '' });
  repo.write({ ...state('lcd.h'), list: 'hunter2==>gone\n' });
  repo.git('add', 'staged.c');
  const expectState = (header: string, later = ''): void => {
    for (const [path, text] of Object.entries(state(header, later))) expect(repo.read(path), path).toBe(text);
    expect(repo.git('show', ':staged.c')).toContain(header);
  };

  const rules = ['--move', 'lcd.h:display.h', '--update-references', '--eol', '--replace-text', 'list'];
  expect(run(repo, 'cleanup', ...rules, '--yes').code).toBe(0);
  expectState('display.h');
  expect(run(repo, 'undo').code).toBe(0);
  expectState('lcd.h');
  expect(run(repo, 'redo').code).toBe(0);
  expectState('display.h');

  repo.write(state('display.h', 'later\r\n'));
  expect(run(repo, 'undo').code).toBe(0);
  expectState('lcd.h', 'later\r\n');
  expect(run(repo, 'redo').code).toBe(0);
  expectState('display.h', 'later\r\n');
});

test('files in UTF-16 follow, and stay in UTF-16', () => {
  const saved = (header: string) => ({
    'p.ewp': Buffer.from(`\ufeff${projectFile('p.ewp', { files: [header] })}`, 'utf16le'),
    'a.c': Buffer.from(`\ufeff${includes(`"${header}"`)}// é`, 'utf16le').swap16(),
  });
  const repo = withFiles({ ...saved('lcd.h'), 'lcd.h': '' });
  expect(moving(repo, 'lcd.h:display.h')).toMatchObject({ code: 0, warnings: [] });
  for (const [path, bytes] of Object.entries(saved('display.h')))
    expect(readFileSync(join(repo.path, path))).toEqual(bytes);
});

test('Eclipse’s linked files and folders follow', () => {
  const links = (file: string, folder: string): string =>
    `<link><name>User/${file.split('/').at(-1)}</name><type>1</type><locationURI>${file}</locationURI></link>
     <link><name>Drivers</name><type>2</type><locationURI>${folder}</locationURI></link>
     <link><name>Virtual</name><type>2</type><locationURI>virtual:/virtual</locationURI></link>`;
  const repo = withFiles({
    'ide/.project': links('PARENT-1-PROJECT_LOC/src/a.c', '$%7BPARENT-1-PROJECT_LOC%7D/my%20hal'),
    'src/a.c': '',
    'my hal/x.c': '',
  });
  expect(moving(repo, 'src/a.c:src/b.c', 'my hal:ide/the hal')).toMatchObject({ code: 0, warnings: [] });
  expect(repo.read('ide/.project')).toBe(links('PARENT-1-PROJECT_LOC/src/b.c', '$%7BPROJECT_LOC%7D/the%20hal'));
  expect(moving(repo, 'ide:tools/ide').code).toBe(0);
  expect(repo.read('tools/ide/.project')).toBe(links('PARENT-2-PROJECT_LOC/src/b.c', '$%7BPROJECT_LOC%7D/the%20hal'));
});

test('before Apply, an old name in a place that does not follow is named', () => {
  const repo = withFiles({
    'p.ewp': projectFile('p.ewp', { macros: ['CONFIG=lcd.h', 'old'] }),
    'p.uvprojx': projectFile('p.uvprojx').replace('<GroupName>', '<GroupName>old/'),
    Makefile: 'cc -I$(ROOT)/old mylcd.h\n',
    'lcd.h': '',
    'old/a.c': '',
  });
  expect(projectWarnings(moving(repo, 'lcd.h:display.h', 'old:new'))).toEqual([
    expect.stringMatching(/^p.ewp still mentions lcd.h,/),
    expect.stringMatching(/^Makefile still mentions old,/),
  ]);
});

test('a colleague’s own commits follow too, and catching up takes the new name for no replaced text', async () => {
  const { ann, bob } = team();
  const using = includes('"lcd.h"');
  ann.commit('Add a project', {
    ...mplab({ files: ['src/ui.c', 'lcd.h'] }),
    'lcd.h': 'lcd\n',
    'a.c': using,
    'b.c': `${using}b`,
    'src/ui.c': includes('"../lcd.h"'),
  });
  ann.git('push', '-q', 'origin', 'main');
  bob.git('pull', '-q');
  bob.commit('Add a menu', {
    ...mplab({ files: ['src/ui.c', 'lcd.h', 'src/menu.c'] }),
    'src/menu.c': includes('"../lcd.h"'),
    notes: 'was lcd.h\n',
  });
  await clean(ann, [
    { kind: 'move', from: 'lcd.h', to: 'display.h', updateReferences: true },
    { kind: 'move', from: 'src', to: 'app/src', updateReferences: true },
  ]);
  await publishTicked(ann);
  expect((await catchUpIn(bob))?.preview.status).toBe('ready');
  expect([bob.read(mplabPath), bob.read('app/src/menu.c'), bob.read('notes')]).toEqual([
    projectFile(mplabPath, { files: ['app/src/ui.c', 'display.h', 'app/src/menu.c'] }),
    includes('"../../display.h"'),
    'was lcd.h\n',
  ]);
});

test('catching up knows a renamed file whose own #include lines or line endings changed', async () => {
  const { ann, bob } = team();
  const source = (header: string, more = '') => `#include "${header}"\nint a;\nint b;\n${more}`;
  ann.commit('Add a display', { 'oled2.c': source('oled2.h'), 'oled2.h': 'int oled;\r\n' });
  ann.git('push', '-q', 'origin', 'main');
  bob.git('pull', '-q');
  bob.commit('More', { 'oled2.c': source('oled2.h', 'int c;\n'), 'menu.c': source('oled2.h') });
  const moves = ['--move', 'oled2.c:oled.c', '--move', 'oled2.h:oled.h'];
  expect(run(ann, 'cleanup', ...moves, '--update-references', '--eol', '--yes').code).toBe(0);
  await publishTicked(ann);
  expect((await catchUpIn(bob))?.preview.status).toBe('ready');
  expect([bob.read('oled.c'), bob.read('menu.c')]).toEqual([source('oled.h', 'int c;\n'), source('oled.h')]);
});

test('references follow a move to the top in a project file that the plan edits', async () => {
  const listed = (...files: string[]): string => projectFile(mplabPath, { files });
  const repo = withFiles({ [mplabPath]: listed('inc/a.h'), 'inc/a.h': '', 'inc/b.h': '' });
  const session = await openSession(repo);
  const entry = (text: string) => ({ mode: '100644', oid: session.keepContent(Buffer.from(text)) });
  const plan = await planAfter(session, repo, null);
  const files = [{ path: mplabPath, from: entry(listed('inc/a.h')), to: entry(listed('inc/a.h', 'inc/b.h')) }];
  const edited = addPatch(plan, plan.steps[0].id, { kind: 'edit', files, later: 'carry' });
  await apply(session, { ...edited, rules: [{ kind: 'move', from: 'inc', to: '', updateReferences: true }] });
  expect(repo.read(mplabPath)).toBe(projectFile(mplabPath, { files: ['a.h', 'b.h'], includes: ['.'] }));
});
