import { rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { clean, inSession, undoLast } from '../../../e2e/repos/clean';
import { run } from '../../../e2e/repos/command';
import { apply, openSession } from '../../../e2e/repos/engine';
import { fetchIn, publishTicked, review } from '../../../e2e/repos/share';
import { cloneOf, pathsEver, removal, team } from '../../../e2e/repos/team';
import { tempFolder } from '../../../e2e/repos/test-repo';
import { emptyPlan } from '../../engine/plans/create';
import { asOid } from '../../model/git/oid';
import { canSend } from '../../model/share/outgoing';
import { freeSpace, measureSpace } from '../cleanup/space';
import { publish } from './publish';

test('a colleague’s amendment is named as work that would go, and so is a commit that was pulled and reset away', async () => {
  const { ann, bob } = team();
  bob.write({ 'lcd.c': 'fixed\n' });
  bob.git('commit', '-qa', '--amend', '--no-edit');
  bob.git('push', '-qf');
  ann.commit('Add a menu', { 'menu.c': '' });
  await fetchIn(ann);
  expect(await review(ann)).toMatchObject([{ ticked: false, lost: [{ subject: 'Add the display' }] }]);

  ann.git('reset', '-q', '--hard', 'origin/main');
  bob.commit('Add a buzzer', { 'buzzer.c': '' });
  bob.git('push', '-q');
  ann.git('pull', '-q');
  ann.git('reset', '-q', '--hard', 'HEAD^');
  ann.commit('Add a menu', { 'menu.c': '' });
  expect(await review(ann)).toMatchObject([{ ticked: false, restores: null, lost: [{ subject: 'Add a buzzer' }] }]);
});

test('no branch or tag puts a replaced history back, fetched or not, and not with --yes', async () => {
  const { server, ann, bob } = team();
  bob.git('switch', '-qc', 'menu');
  bob.commit('Add a menu', { 'menu.c': '' });
  const seen = await review(bob);
  await clean(ann, [removal]);
  expect(run(ann, 'publish').error?.code).toBe('needs-consent');
  expect(run(ann, 'publish', '--yes')).toMatchObject({ code: 0, leftovers: [] });

  const sent = inSession(bob, (session) => publish(session, 'origin', seen, {}));
  await expect(sent).rejects.toMatchObject({ code: 'history-replaced' });
  expect(run(bob, 'publish', '--yes')).toMatchObject({ code: 2, error: { code: 'history-replaced' } });
  expect(await fetchIn(bob)).toEqual({ changed: ['refs/remotes/origin/main'], movedTags: ['refs/tags/v1'] });
  expect((await review(bob)).map(({ restores, ticked }) => [restores, ticked])).toEqual(
    Array(3).fill(['others', false]),
  );
  expect(pathsEver(server, '--all')).toEqual(['adc.c', 'lcd.c', 'main.c']);
});

test('a branch that was moved off another one has not replaced it', async () => {
  const { ann, bob } = team();
  ann.git('switch', '-qc', 'develop');
  ann.commit('Develop', { 'develop.c': '' });
  ann.git('switch', '-qc', 'fix');
  ann.commit('Fix', { 'fix.c': '' });
  ann.git('push', '-q', 'origin', 'develop', 'fix');
  await fetchIn(bob);
  ann.git('rebase', '-q', '--onto', 'main', 'develop');
  ann.git('push', '-qf', 'origin', 'fix');
  bob.git('switch', '-qc', 'menu', '--no-track', 'origin/develop');
  expect(await review(bob)).toMatchObject([{ name: 'refs/heads/menu', restores: null, ticked: true }]);
});

test.each([
  ['push.default', 'upstream'],
  ['remote.origin.push', 'refs/heads/work:refs/heads/main'],
  ['remote.origin.push', '+refs/heads/*:refs/heads/ann/*'],
  ['remote.origin.push', 'HEAD:release'],
])('with %s=%s it goes where git push does', async (key, value) => {
  const { server, ann } = team();
  ann.git('branch', '-m', 'work');
  ann.git('config', key, value);
  ann.commit('Add a menu', { 'menu.c': '' });
  const [oracle, other] = [ann.copy(), server.copy()];
  oracle.git('remote', 'set-url', 'origin', other.path);
  oracle.git('push', '-q');
  await publishTicked(ann);
  expect([server.refs(), ann.refs()]).toEqual([other.refs(), oracle.refs()]);
});

test('each push address has its own rows and its own report', async () => {
  const { server, ann } = team();
  const backup = server.copy();
  for (const { path } of [server, backup]) ann.git('remote', 'set-url', '--add', '--push', 'origin', path);
  backup.git('update-ref', 'refs/heads/main', 'main^');
  backup.git('config', 'receive.denyNonFastForwards', 'true');
  await clean(ann, [removal]);
  expect((await review(ann)).map(({ addresses, ticked }) => [addresses, ticked])).toEqual([
    [[server.path], true],
    [undefined, true],
    [[backup.path], true],
  ]);
  const { code, error } = run(ann, 'publish', '--yes');
  expect([code, server.id('main')]).toEqual([3, ann.id('main')]);
  expect(error?.message).toContain(`${server.path} has all`);
  expect(error?.message).toContain(`${backup.path} refused main (non-fast-forward)`);

  backup.git('config', 'receive.denyNonFastForwards', 'false');
  await publishTicked(ann);
  expect(backup.refs()).toEqual(server.refs());
});

test('branches that are only on the server are cleaned too, and what is left there is named', async () => {
  const { server, ann, bob } = team();
  bob.commit('Add a menu', { 'menu.c': '' });
  bob.git('push', '-q', 'origin', 'HEAD:menu');
  await fetchIn(ann);
  bob.commit('Add a buzzer', { 'buzzer.c': '' });
  bob.git('push', '-q', 'origin', 'HEAD:refs/pull/1/head');
  const cleanup = ['cleanup', '--remove', 'key.pem', '--yes'];
  expect(run(ann, ...cleanup, '--dry-run').stderr).toContain('left with the old history: origin/menu');
  expect(run(ann, ...cleanup, '--remote-branches').stderr).not.toContain('origin/menu');
  const published = run(ann, 'publish', '--yes');
  expect(published).toMatchObject({ leftovers: [{ name: 'refs/pull/1/head' }] });
  expect(published.stderr).toContain('no push can change it');
  expect(pathsEver(server, '--branches', '--tags')).not.toContain('key.pem');
  expect(server.subjects('main..menu')).toEqual(['Add a menu']);
});

test('a mirror keeps its clean-up through a fetch, and publishes no ref of Respin’s', async () => {
  const { server, bob } = team();
  const mirror = cloneOf(server.path, 'Ann', '--mirror');
  expect((await clean(mirror, [removal])).warnings.map(({ code }) => code)).toContain('mirror');
  const cleaned = mirror.id('main');
  bob.git('switch', '-q', '--orphan', 'pages');
  bob.commit('Add a page', { 'index.html': '' });
  bob.git('push', '-q', 'origin', 'pages');
  expect(await fetchIn(mirror)).toEqual({ changed: ['refs/heads/pages'], movedTags: [] });
  await publishTicked(mirror);
  expect([server.id('main'), pathsEver(server, '--all')]).toEqual([
    cleaned,
    ['adc.c', 'index.html', 'lcd.c', 'main.c'],
  ]);
});

test('to undo what is published says so, and nothing takes the server back unasked', async () => {
  const { ann } = team();
  await clean(ann, [removal]);
  await publishTicked(ann);
  expect(run(ann, 'undo').stderr).toContain('This was published already');
  const rows = await review(ann);
  expect(rows.map((row) => [row.restores, row.ticked, canSend(row)])).toEqual(Array(2).fill(['you', false, true]));
});

test('Free disk space names every holder, and a failure leaves undo working', async () => {
  const { ann } = team();
  const tree = join(tempFolder(), 'release');
  ann.git('worktree', 'add', '-q', '--detach', tree, 'HEAD^');
  ann.git('tag', 'snapshot', 'HEAD^{tree}');
  const old = ann.id('main');
  const session = await openSession(ann);
  const plan = emptyPlan('refs/heads/main', asOid(old));
  await apply(session, { ...plan, rules: [removal], scope: { ...plan.scope, stay: ['refs/tags/v1'] } });
  const { holders } = await measureSpace(session.repository);
  expect(holders.map(({ name, kind }) => [kind, basename(name)])).toEqual([
    ['remote', 'main'],
    ['left-out', 'v1'],
    ['work-tree', 'release'],
    ['left-out', 'snapshot'],
  ]);

  const before = ann.git('for-each-ref');
  writeFileSync(ann.gitPath('packed-refs.new'), '');
  await expect(freeSpace(session.repository, [])).rejects.toMatchObject({ code: 'not-freed' });
  rmSync(ann.gitPath('packed-refs.new'));
  ann.git('config', 'gc.aggressiveDepth', 'deep');
  await expect(freeSpace(session.repository, [])).rejects.toMatchObject({ code: 'not-freed' });
  expect(ann.git('for-each-ref')).toBe(before);
  await undoLast(ann);
  expect(ann.id('main')).toBe(old);
});
