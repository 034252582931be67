import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { rebase, run } from '../../../e2e/repos/command';
import { apply, openSession, planAfter, preview, stepFor } from '../../../e2e/repos/engine';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import { setAction, setMessage } from '../../model/plan/edit';
import { moveSteps } from '../../model/plan/move';

const messages = (repo) =>
  repo
    .git('log', '--reverse', '--format=%B%x00')
    .split('\0')
    .slice(0, -1)
    .map((text) => text.trim());

/** Replaces HEAD by a commit with these raw bytes after its parent line. */
function rawCommit(repo, rest) {
  const head = `tree ${repo.id('HEAD^{tree}')}\nparent ${repo.id('HEAD~')}\n`;
  const input = Buffer.concat([Buffer.from(head), Buffer.from(rest)]);
  const id = repo.bytes(['hash-object', '-w', '-t', 'commit', '--literally', '--stdin'], { input }).toString().trim();
  repo.git('reset', '-q', id);
  return id;
}

test('lines that start with # survive a squash', () => {
  const repo = TestRepo.init();
  repo.commit('base');
  const ids = [repo.commit('#12 first\n\n#define A', { a: '' }), repo.commit('second\n\n# heading', { b: '' })];
  rebase(repo, [`pick ${ids[0]}`, `squash ${ids[1]}`], 'HEAD~2');
  expect(messages(repo)).toEqual(['base', '#12 first\n\n#define A\n\nsecond\n\n# heading']);
});

test('three commits with one subject keep their own edits, through a conflict, and the author line keeps its bytes', async () => {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines() });
  const first = repo.commit('wip', { f: lines({ 1: 'one' }) });
  repo.commit('wip', { f: lines({ 1: 'two' }) });
  const author = 'author  O\'Neil "Q" Jr. <q@example.com> 7 +0545';
  const second = rawCommit(repo, `${author}\ncommitter C <c@example.com> 7 +0000\nx-tool kept\n more\n\nwip\n`);
  const third = repo.commit('wip', { g: '' });
  const session = await openSession(repo);
  let plan = await planAfter(session, repo, 'HEAD~3');
  [first, second, third].forEach(
    (id, n) => (plan = setMessage(plan, stepFor(repo, id), `typed ${n}\n\n# kept`, 'wip\n')),
  );
  plan = moveSteps(plan, [stepFor(repo, second)], 0);

  const conflicted = await preview(session, plan);
  expect(conflicted.steps.map(({ state }) => state)).toEqual(['conflict', 'waiting', 'clean']);
  expect(conflicted.steps[0].conflicts[0].cause).toMatchObject({ kind: 'comes-later', commit: first });
  for (let open = conflicted; open.status === 'conflicts'; open = await preview(session, plan)) {
    const { key } = open.steps.find(({ state }) => state === 'conflict').conflicts[0];
    plan = { ...plan, resolutions: [...plan.resolutions, { key, answer: { kind: 'side', side: 'applied' } }] };
  }
  await apply(session, plan);
  expect(messages(repo)).toEqual(['base', 'typed 1\n\n# kept', 'typed 0\n\n# kept', 'typed 2\n\n# kept']);
  expect(repo.git('cat-file', 'commit', 'HEAD~2')).toContain(
    `\n${author}\ncommitter Test User <user@example.com> ${plan.time}\nx-tool kept\n more\n\n`,
  );
});

test('a joined message outlasts its squash, and takes in one more commit', async () => {
  const repo = TestRepo.init();
  const [, a, b, c] = ['base', 'a', 'b', 'c'].map((name) => stepFor(repo, repo.commit(name, { [name]: '' })));
  const session = await openSession(repo);
  const joined = setMessage(setAction(await planAfter(session, repo, 'HEAD~3'), [b], 'squash'), b, 'a and b', 'a\n');
  const apart = await preview(session, setAction(joined, [b], 'pick'));
  expect(apart.steps.map(({ subject }) => subject)).toEqual(['a and b', 'b', 'c']);
  const dropped = await preview(session, setAction(joined, [a], 'drop'));
  expect(dropped.steps.map(({ subject, state }) => `${subject}: ${state}`)).toEqual([
    'a and b: dropped',
    'b: clean',
    'c: clean',
  ]);
  expect((await preview(session, setAction(joined, [a], 'squash'))).blockers[0].code).toBe('nothing-to-squash-into');
  await apply(session, setAction(joined, [c], 'squash'));
  expect(messages(repo)).toEqual(['base', 'a and b\n\nc']);
});

test.each([
  ['Новый текст', 'windows-1251'],
  ['新しい', undefined],
])('after rewording a Windows-1251 commit to %s, header and bytes agree', async (text, header) => {
  const repo = TestRepo.init();
  repo.commit('base');
  repo.commit('old', { a: '' });
  const who = 'Инженер <e@example.com> 7 +0300';
  const id = rawCommit(
    repo,
    iconv.encode(`author ${who}\ncommitter ${who}\nencoding windows-1251\n\nСтарый\n`, 'win1251'),
  );
  const session = await openSession(repo);
  const plan = await planAfter(session, repo, 'HEAD~');
  expect((await preview(session, plan)).steps[0].subject).toBe('Старый');
  await apply(session, setMessage(plan, stepFor(repo, id), text, 'Старый\n'));
  expect(repo.git('log', '-1', '--format=%an %s')).toBe(`Инженер ${text}`);
  expect(/^encoding (.*)$/m.exec(repo.git('cat-file', 'commit', 'HEAD'))?.[1]).toBe(header);
});

test('the built command line loads a code page once a commit declares one', () => {
  const repo = TestRepo.init();
  repo.commit('base');
  repo.commit('old', { a: '1' });
  const who = 'E <e@example.com> 7 +0300';
  rawCommit(repo, iconv.encode(`author ${who}\ncommitter ${who}\nencoding windows-1251\n\nСтарый\n`, 'win1251'));
  repo.commit('fixup! Старый', { a: '2' });
  expect(repo.respin(['rebase', '--autosquash', 'HEAD~2']).code).toBe(0);
  expect(repo.subjects('HEAD~..')).toEqual(['Старый']);
});

test('autosquash gives the order and messages that Git gives', () => {
  const repo = TestRepo.init();
  const add = (message) => repo.commit(message, { [`f${repo.git('rev-list', '--all', '--count')}`]: message });
  add('base');
  add('adc: read\n\nFirst body.');
  const lcd = add('lcd: draw');
  add('uart: send');
  const fixup = add('fixup! adc: read');
  add('amend! lcd: draw\n\nlcd: draw better\n\nNew body.');
  add('fixup! adc: read');
  add('fixup! fixup! adc: read');
  add(`squash! ${fixup.slice(0, 8)}\n\nNamed by id.`);
  add('squash! uart\n\nNamed by prefix.');
  add('amend! uart: send\n\nAfter a squash.');
  add(`fixup! ${lcd}`);
  add('fixup! nothing of this name');
  const oracle = repo.copy();
  oracle.bytes(['rebase', '-i', '--autosquash', '--root'], { env: { GIT_SEQUENCE_EDITOR: 'true' } });
  run(repo, 'rebase', '--autosquash', '--root');
  expect(messages(repo)).toHaveLength(5);
  expect(repo.git('log', '--format=%T %ad %B')).toBe(oracle.git('log', '--format=%T %ad %B'));
});
