import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ask } from '../../../../e2e/repos/ask';
import { apply, openSession, planAfter, stepFor } from '../../../../e2e/repos/engine';
import { lines, tempFolder, TestRepo, type Files } from '../../../../e2e/repos/test-repo';
import { moveOnto } from '../../../engine/plans/rescope';
import { asOid } from '../../../model/git/oid';
import { setMessage } from '../../../model/plan/edit';
import type { Plan } from '../../../model/plan/schema';
import type { CheckCode } from '../../../model/review/catalogue';
import type { ReviewSettings } from '../settings';

const project = '<project><type>com.microchip.mplab.nbide.embedded.makeproject</type></project>';
const long = 'word '.repeat(16).trim();

/** A tagged `main`, and `topic` with one good commit. */
function start() {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': lines(), 'nbproject/project.xml': project });
  repo.git('tag', 'v1');
  repo.git('checkout', '-qb', 'topic');
  repo.commit('adc: read the input', { 'adc.c': 'read\n' });
  return repo;
}

function on(repo: TestRepo, branch: string, files: Files) {
  if (!repo.tries(['checkout', '-q', branch])) repo.git('checkout', '-qb', branch, 'v1');
  repo.commit(`${branch}: go on`, files);
  repo.git('checkout', '-q', 'topic');
}

async function review(repo: TestRepo, change: Partial<ReviewSettings> = {}) {
  const session = await openSession(repo);
  await ask(session, 'review.keepSettings', { ...(await ask(session, 'review.settings', {})), ...change });
  const untouched = await planAfter(session, repo, 'main');
  const results = async (plan: Plan = untouched) => (await ask(session, 'review.check', { plan })).results;
  const findings = async (code: CheckCode, plan?: Plan) =>
    (await results(plan)).find((result) => result.code === code)!.findings;
  /** Makes the fix of the only finding, which must then be gone. */
  async function fix(code: CheckCode, plan = untouched) {
    const found = await findings(code, plan);
    expect(found).toHaveLength(1);
    const fixed = (await ask(session, 'review.fix', { plan, edit: found[0]!.fix as never })).plan;
    expect(await findings(code, fixed)).toEqual([]);
    return fixed;
  }
  return { session, untouched, results, findings, fix };
}

test.each([
  [
    'pr',
    'conflict-markers generated-files fixup-left behind-upstream back-merge merge-commit subject-length subject-area body-wrap',
    'published other-author retest',
  ],
  [
    'maintainer',
    'conflict-markers generated-files fixup-left merge-reason',
    'back-merge subject-length subject-area body-wrap untagged-base unsigned-merge published other-author retest',
  ],
] as const)('a tidy series passes every check of the %s profile', async (profile, required, advice) => {
  const repo = start();
  const body = `See https://example.com/${'x'.repeat(80)}\n${'y'.repeat(72)}\n\nReported-by: ${long}`;
  repo.commit(`adc: wipe ${'x'.repeat(40)}\n\n${body}`, {
    README: 'Heading\n=======\n',
    'source/debug/debug.c': 'x\n',
  });
  const results = await (await review(repo, { profile })).results();
  expect(results.flatMap(({ findings }) => findings)).toEqual([]);
  const at = (wanted) => results.flatMap(({ level, code }) => (level === wanted ? code : [])).join(' ');
  expect([at('required'), at('advice')]).toEqual([required, advice]);
});

describe('messages', () => {
  const table = 'Gain  Range\n1     5 V\n2     2.5 V';
  test.each([
    [
      'subject-length',
      'adc: average eight samples, because one is too noisy',
      'adc: average eight samples\n\nadc: average eight samples, because one is too noisy',
    ],
    ['subject-area', 'Average samples\n\nWhy.', 'adc: average samples\n\nWhy.'],
    ['subject-area', 'Timer1 starts it', 'adc: Timer1 starts it'],
    ['subject-area', 'Modbus reads it\n\nAs Modbus must.', 'adc: Modbus reads it\n\nAs Modbus must.'],
    ['body-wrap', `adc: average\n${table}`, `adc: average\n\n${table}`],
    ['body-wrap', 'adc: average\nNo blank line.', 'adc: average\n\nNo blank line.'],
    ['body-wrap', `adc: average\n\n${long}`, `adc: average\n\n${'word '.repeat(14).trim()}\nword word`],
  ] as const)('%s is found and fixed', async (code, message, fixed) => {
    const repo = start();
    repo.commit(message, { 'adc.c': 'average\n' });
    const { session, fix } = await review(repo);
    await apply(session, await fix(code));
    expect(repo.git('log', '-1', '--format=%B')).toBe(fixed);
  });

  test.each([
    ['subject-length', 'adc: average eight samples of the reflected readings'],
    ['subject-area', '[FW-12] Average samples'],
    ['subject-area', 'Average eight samples of the reflected readings'],
    ['body-wrap', 'adc: average eight samples of all the reflected\nreadings'],
    ['body-wrap', `adc: average\n\n| Gain | ${long} |\n| 1 | 5 V |`],
  ] as const)('%s leaves %j to the user, since a fix would spoil it', async (code, message) => {
    const repo = start();
    repo.commit(message, { 'adc.c': 'average\n' });
    expect(await (await review(repo)).findings(code)).toMatchObject([{ fix: { kind: 'open' } }]);
  });

  test.each([
    ['fixup! adc: read the input', 'HEAD~'],
    ['squash! adc: read the input', 'HEAD~'],
    ['WIP', 'HEAD'],
  ])('"%s" is joined to its commit', async (subject, holder) => {
    const repo = start();
    repo.commit('lcd: draw', { 'lcd.c': 'draw\n' });
    repo.commit(subject, { 'late.c': 'late\n' });
    const { session, fix } = await review(repo);
    await apply(session, await fix('fixup-left'));
    expect(repo.subjects('main..')).toEqual(['adc: read the input', 'lcd: draw']);
    expect(repo.git('log', '--format=%H', '--', 'late.c')).toBe(repo.id(holder));
  });

  test('limits and switches belong to one repository, and a fix reaches below the start of the plan', async () => {
    const repo = start();
    repo.commit('lcd: draw a frame; it is thin', { 'lcd.c': 'draw\n' });
    repo.commit('No area');
    const { session, results, fix } = await review(repo, { subjectLimit: 20, off: ['subject-area'] });
    expect((await results()).flatMap(({ findings }) => findings.map(({ code }) => code))).toEqual(['subject-length']);
    await fix('subject-length', await planAfter(session, repo, 'HEAD~'));
    expect(await ask(await openSession(start()), 'review.settings', {})).toMatchObject({ subjectLimit: 50, off: [] });
  });
});

describe('content', () => {
  test('conflict markers are laid at the commit that adds them, not at one that keeps or moves them', async () => {
    const repo = start();
    const marked = '<<<<<<< HEAD\r\na\r\n=======\r\nb\r\n>>>>>>> other\r\n';
    const commit = repo.commit('adc: merge by hand', { 'adc.c': marked });
    repo.commit('adc: go on', { 'adc.c': `${marked}more\r\n` });
    repo.commit('adc: rename', { 'adc.c': null, 'input.c': `${marked}more\r\n` });
    expect(await (await review(repo)).findings('conflict-markers')).toMatchObject([{ commit, fix: { path: 'adc.c' } }]);
  });

  test('longer markers count too, but a ruled line does not', async () => {
    const repo = start();
    repo.commit('adc: rule off', { 'notes.txt': `${'<'.repeat(20)}\n>>>>>>>>>> look <<<<<<<<<<\n` });
    const commit = repo.commit('adc: merge', { 'adc.c': '<<<<<<<< HEAD:a.c\na\n========\nb\n>>>>>>>> x:b.c\n' });
    expect(await (await review(repo)).findings('conflict-markers')).toMatchObject([{ commit }]);
  });

  test('generated files leave the history and stay on disk', async () => {
    const repo = start();
    repo.commit('adc: build', { 'adc.c': 'built\n', 'build/default/adc.o': '1' });
    repo.commit('adc: build again', { 'adc.c': 'again\n', 'build/default/adc.o': '2' });
    const { session, fix } = await review(repo);
    await apply(session, await fix('generated-files'));
    expect(repo.git('log', '--format=%s', '--', 'build')).toBe('');
    expect(repo.read('build/default/adc.o')).toBe('2');
  });
});

describe('shape', () => {
  test('a merged side branch: no line, no reason, no signature', async () => {
    const repo = start();
    on(repo, 'side', { 'side.c': 'side\n' });
    repo.git('merge', '-q', '--log', 'side');
    const maintainer = await review(repo, { profile: 'maintainer' });
    expect(await maintainer.findings('back-merge')).toEqual([]);
    for (const code of ['merge-reason', 'unsigned-merge'] as const)
      expect(await maintainer.findings(code)).toMatchObject([{ commit: repo.id('HEAD') }]);
    const explained = setMessage(maintainer.untouched, stepFor(repo, 'HEAD'), 'Merge side\n\nThe menu needs it.', '');
    expect(await maintainer.findings('merge-reason', explained)).toEqual([]);

    const { session, untouched, fix } = await review(repo, { profile: 'pr' });
    await expect(ask(session, 'review.exportPatches', { plan: untouched, folder: tempFolder() })).rejects.toThrow(
      'merge',
    );
    expect((await apply(session, await fix('merge-commit'))).finalChanges).toEqual([]);
  });

  test('a merged tag with a good signature passes, also once the tag is gone', async () => {
    const repo = start();
    const key = join(tempFolder(), 'key');
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
    const settings = { 'gpg.format': 'ssh', 'user.signingKey': key, 'gpg.ssh.allowedSignersFile': `${key}.allowed` };
    for (const [name, value] of Object.entries(settings)) repo.git('config', name, value);
    writeFileSync(`${key}.allowed`, `user@example.com ${readFileSync(`${key}.pub`, 'utf8')}`);
    on(repo, 'side', { 'side.c': 'side\n' });
    repo.git('tag', '-s', '-m', 'For the menu', 'signed', 'side');
    repo.git('merge', '-q', 'signed');
    repo.git('tag', '-d', 'signed');
    const { findings } = await review(repo, { profile: 'maintainer' });
    expect(await findings('unsigned-merge')).toEqual([]);
    writeFileSync(`${key}.allowed`, '');
    expect(await findings('unsigned-merge')).toHaveLength(1);
  });

  test('a back-merge of an untagged commit becomes a rebase', async () => {
    const repo = start();
    on(repo, 'main', { 'new.c': 'new\n' });
    repo.git('merge', '-q', 'main');
    const { session, findings, fix } = await review(repo, { profile: 'maintainer' });
    expect(await findings('untagged-base')).toMatchObject([{ commit: repo.id('HEAD') }]);
    await apply(session, await fix('back-merge'));
    expect(repo.id('HEAD~')).toBe(repo.id('main'));

    await apply(session, await (await review(repo)).fix('untagged-base'));
    expect(repo.id('HEAD~')).toBe(repo.id('v1'));
  });

  test('behind the upstream, cleanly or not; and once moved, not built until a build passes', async () => {
    const repo = start();
    on(repo, 'main', { 'new.c': 'new\n' });
    const { session, findings, fix } = await review(repo);
    expect((await findings('behind-upstream'))[0]!.message).toContain('would apply cleanly');
    const moved = await fix('behind-upstream');
    expect(await findings('retest', moved)).toHaveLength(1);
    const { tip } = await apply(session, moved);
    expect(await (await review(repo)).findings('retest')).toHaveLength(1);
    const { build } = await ask(session, 'review.settings', {});
    await ask(session, 'build.series', {
      ...build,
      command: 'exit 0',
      commits: [tip!],
      compareWith: null,
      fast: false,
      again: false,
    });
    expect(await (await review(repo)).findings('retest')).toEqual([]);

    on(repo, 'main', { 'adc.c': 'theirs\n' });
    const again = await review(repo);
    expect((await again.findings('behind-upstream'))[0]!.message).toContain('would conflict in adc.c');
    const text = await ask(again.session, 'review.pullRequest', { plan: again.untouched });
    expect(text).toMatch(/Expect conflicts with main in:\n {2}adc\.c/);
    expect(text).toContain(repo.git('shortlog', 'main..topic'));
    expect(text).toContain(repo.git('diff', '--stat=72', 'main...topic'));
  });

  test('a branch is not offered a move back onto the history that it replaced, nor onto an unrelated one', async () => {
    const repo = start();
    repo.git('update-ref', 'refs/remotes/origin/topic', 'HEAD');
    const { session, untouched, findings } = await review(repo, { upstream: 'refs/remotes/origin/topic' });
    await apply(session, setMessage(untouched, untouched.steps[0]!.id, 'adc: read it\n', ''));
    const now = await planAfter(session, repo, 'main');
    const only = (text) => [{ code: 'behind-upstream', message: expect.stringContaining(text) }];
    expect(await findings('behind-upstream', now)).toEqual(only('still has the history that you replaced'));

    repo.git('update-ref', 'refs/remotes/origin/topic', repo.git('commit-tree', '-m', 'apart', 'v1^{tree}'));
    expect(await findings('behind-upstream', now)).toEqual(only('no commit in common'));
  });

  test.each(['published', 'other-author'] as const)('%s: the fix keeps the edits to other commits', async (code) => {
    const repo = start();
    const shared = repo.id('HEAD');
    repo.git('update-ref', 'refs/remotes/origin/topic', shared);
    repo.git('commit', '-q', '--allow-empty', '-m', 'lcd: mine');
    const { session, untouched, fix } = await review(repo);
    const plan = untouched.steps.reduce((edited, { id }) => setMessage(edited, id, 'all: reworded', ''), untouched);
    await apply(session, await fix(code, plan));
    expect([repo.id('HEAD~'), ...repo.subjects('HEAD~..')]).toEqual([shared, 'all: reworded']);
  });
});

test('exported patches give the previewed history under git am, and overwrite nothing', async () => {
  const repo = start();
  repo.commit('lcd: add the logo', { 'logo.bin': Buffer.of(0, 1, 255), 'lcd.c': Buffer.from('25\xb0C\r\n', 'latin1') });
  on(repo, 'main', { 'new.c': 'new\n' });
  const { session, untouched } = await review(repo);
  const plan = await moveOnto(session.repository, untouched, asOid(repo.id('main')));
  const folder = tempFolder();
  await ask(session, 'review.exportPatches', { plan, folder });
  await expect(ask(session, 'review.exportPatches', { plan, folder })).rejects.toThrow('exists already');
  await apply(session, plan);
  repo.git('checkout', '-q', 'main');
  repo.git('am', '--keep-cr', ...readdirSync(folder).map((name) => join(folder, name)));
  expect(repo.git('log', '--format=%T %an %B')).toBe(repo.git('log', '--format=%T %an %B', 'topic'));
});

test('a subject needs an area only where the project gives its subjects one', async () => {
  const levelAfter = async (habit: string) => {
    const repo = TestRepo.init();
    const commit = `commit refs/heads/main\ncommitter A <a@example.com> 1 +0000\ndata <<.\n${habit}\n.\n`;
    repo.bytes(['fast-import', '--quiet'], { input: commit.repeat(12) });
    repo.git('checkout', '-qb', 'topic');
    repo.commit('No area', { a: '' });
    const results = await (await review(repo)).results();
    return results.flatMap(({ code, level, findings }) => (findings.length ? [[code, level]] : []));
  };
  expect(await levelAfter('adc: go on')).toEqual([['subject-area', 'required']]);
  expect(await levelAfter('Go on')).toEqual([['subject-area', 'advice']]);
});

test('exported patches of CRLF files apply with a plain git am', async () => {
  const repo = start();
  repo.commit('adc: für Windows\n\nA = b, at 25 °C.', { 'win.c': 'a = 1; \r\n// 25 °C\r\n' });
  repo.commit('adc: go on', { 'win.c': `a = 2; \r\n// 25 °C\r\n${'x'.repeat(2000)}=\r\n` });
  const { session, untouched } = await review(repo);
  const folder = tempFolder();
  const names = await ask(session, 'review.exportPatches', { plan: untouched, folder });
  repo.git('checkout', '-q', 'main');
  repo.git('am', ...names.map((name) => join(folder, name)));
  const history = (branch: string) => repo.git('log', '--format=%T %an %B', branch);
  expect(history('main')).toBe(history('topic'));
});
