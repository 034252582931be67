import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply, openSession, planAfter, preview, stepFor } from '../../../e2e/repos/engine';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { flattenMerges } from '../../engine/plans/flatten-merges';
import { catchUp } from '../../engine/plans/rescope';
import { loadPlan, savePlan } from '../../engine/plans/saved';
import { planFromTodo } from '../../engine/plans/todo-plan';
import { commitInfo } from '../../git/history/commit-info';
import { entryAt } from '../../git/objects/tree-walk';
import { Workspace } from '../../tasks/edit/files/workspace';
import { formatTodo } from '../preview/todo-text';
import { addStep, copyOf, duplicateOf, revertOf, sendTo } from './add';
import { setMessage } from './edit';
import { addTrailer, rewrap, setAuthor } from './message-tools';
import { addPatch, untrack } from './patches';
import { parseTodo } from './todo';

/** base - one - two - merge - last, with a side that forks at "one". */
async function history() {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines(), 'out.o': '0' });
  const one = repo.commit('one', { f: lines({ 1: 'one' }), 'out.o': '1' });
  repo.git('checkout', '-q', '-b', 'side');
  const side = repo.commit('side', { s: 's\n' });
  repo.git('checkout', '-q', 'main');
  const two = repo.commit('two', { f: lines({ 1: 'one', 20: 'two' }), 'out.o': '2' });
  repo.git('merge', '-q', '-m', 'merge', 'side');
  repo.commit('last', { g: '' });
  const session = await openSession(repo);
  const { store } = session.repository;
  const editOfOne = async (later) => {
    const from = await entryAt(store, await store.treeOf(one), 'f');
    const to = { ...from, oid: store.write('blob', Buffer.from(lines({ 1: 'one', 10: 'edited' }))) };
    return { kind: 'edit', later, files: [{ path: 'f', from, to }] };
  };
  return { repo, session, store, one, two, side, editOfOne, plan: await planAfter(session, repo, null) };
}

const trees = (repo) => repo.git('log', '--topo-order', '--format=%s %T').split('\n');

test('an edit is carried through later commits and a merge, after a restart, from a draft or a saved plan', async () => {
  const { repo, session, store, one, plan, editOfOne } = await history();
  const edited = addPatch(plan, stepFor(repo, one), await editOfOne('carry'));
  const file = join(tempFolder(), 'plan.json');
  await savePlan(store, edited, file);
  await session.drafts.save(edited);
  const [elsewhere, restarted] = [await openSession(repo.copy()), await openSession(repo)];
  const fromFile = await apply(elsewhere, await loadPlan(elsewhere.repository.store, file));
  await apply(restarted, restarted.drafts.load('refs/heads/main'));
  expect(repo.read('f')).toBe(lines({ 1: 'one', 10: 'edited', 20: 'two' }));
  expect(repo.id('main')).toBe(fromFile.tip);
});

test('with later commits staying, only the edited commit has another tree', async () => {
  const { repo, session, one, plan, editOfOne } = await history();
  const before = trees(repo);
  await apply(session, addPatch(plan, stepFor(repo, one), await editOfOne('stay')));
  expect(trees(repo).filter((line) => !before.includes(line))).toEqual([expect.stringMatching(/^one /)]);
  expect(trees(repo)).toHaveLength(before.length);
});

test('an untracked file leaves that commit and all later ones, and stays on disk', async () => {
  const { repo, session, one, plan } = await history();
  await apply(session, untrack(plan, stepFor(repo, one), ['out.o']));
  expect(repo.subjects('--full-history', 'HEAD', '--', 'out.o').slice(0, 2)).toEqual(['base', 'one']);
  expect([repo.status(), repo.read('out.o')]).toEqual(['?? out.o', '2']);
});

test('a revert and a cherry-pick give what Git gives, on several branches at once, and outlast a commit made outside', async () => {
  const { repo, session, store, one, two, plan } = await history();
  repo.git('branch', 'release', one);
  const fix = await commitInfo(store, two);
  let edited = addStep(plan, 'newest', revertOf(fix));
  for (const name of ['release', 'side'])
    edited = sendTo(edited, `refs/heads/${name}`, repo.id(name), copyOf(fix, true));
  const tip = repo.commit('outside', { h: '' });
  const oracle = repo.copy();
  await apply(session, await catchUp(session.repository, edited, tip));

  oracle.git('revert', '--no-edit', two);
  expect(repo.id('main^{tree}')).toBe(oracle.id('main^{tree}'));
  expect(repo.git('log', '-1', '--format=%an %B', 'main~')).toBe(oracle.git('log', '-1', '--format=%an %B'));
  for (const name of ['release', 'side']) {
    oracle.git('checkout', '-q', name);
    oracle.git('cherry-pick', '-x', two);
    expect(repo.git('log', '--format=%T %an %ad %B', name)).toBe(oracle.git('log', '--format=%T %an %ad %B', name));
  }
});

test('a duplicate stays although it is empty, and a new date leaves the name alone', async () => {
  const { repo, session, store, plan } = await history();
  const root = plan.steps[0];
  const doubled = addStep(plan, root.id, duplicateOf(await commitInfo(store, root.source)));
  await apply(session, setAuthor(doubled, [root.id], { time: '86400 +0545' }));
  expect(
    repo.git('log', '--reverse', '--topo-order', '--format=%s %an %ad', '--date=raw').split('\n').slice(0, 2),
  ).toEqual([
    'base First Author 86400 +0545',
    `base First Author ${(await commitInfo(store, root.source)).author.time} +0000`,
  ]);
});

test('flattening keeps the final tree, also after the branch has moved', async () => {
  const { repo, session, plan } = await history();
  const tip = repo.commit('outside', { h: '' });
  expect(
    (await apply(session, await catchUp(session.repository, await flattenMerges(session.repository, plan), tip)))
      .finalChanges,
  ).toEqual([]);
  expect([repo.git('rev-list', '--merges', 'main'), repo.subjects().length]).toEqual(['', 6]);
});

test('a plan read back from its todo text leads to the same commits, and Git can run that text', async () => {
  const { repo, session, one, two, plan, editOfOne } = await history();
  const textOf = async (each) => formatTodo(each, (await preview(session, each)).steps);
  const reworded = setMessage(
    addPatch(plan, stepFor(repo, one), await editOfOne('carry')),
    stepFor(repo, two),
    'second',
    'two\n',
  );
  const edited = sendTo(
    addStep(reworded, null, { source: null, message: 'opening' }),
    'refs/heads/side',
    repo.id('side'),
    { source: two },
  );
  const { refs } = await session.snapshot();
  const back = await planFromTodo(session.repository, refs, edited, parseTodo(await textOf(edited)), edited.steps);
  expect((await preview(session, back)).moves).toEqual((await preview(session, edited)).moves);

  const before = trees(repo);
  const file = join(tempFolder(), 'todo').replaceAll('\\', '/');
  writeFileSync(file, await textOf(await planAfter(session, repo, `${one}~`)));
  repo.bytes(['rebase', '-i', '--force-rebase', `${one}~`], { env: { GIT_SEQUENCE_EDITOR: `cp "${file}"` } });
  expect(trees(repo)).toEqual(before);
});

test('changes made in an IDE come back once, without ignored files', async () => {
  const { repo, session, one, plan } = await history();
  const workspace = new Workspace(session, 'refs/heads/main', stepFor(repo, one));
  await workspace.write(one);
  const folder = new TestRepo(workspace.folder);
  expect(folder.read('f')).toBe(lines({ 1: 'one' }));
  folder.write({ f: lines({ 1: 'one', 10: 'in the IDE' }), '.gitignore': '*.log\n', 'build.log': '' });
  const { files, leftOut } = await workspace.changes();
  expect([files.map(({ path }) => path).sort(), leftOut.map(({ path }) => path)]).toEqual([
    ['.gitignore', 'f'],
    ['build.log'],
  ]);
  await workspace.taken(files);
  expect((await workspace.changes()).files).toEqual([]);
  await apply(session, addPatch(plan, stepFor(repo, one), { kind: 'edit', files, later: 'carry' }));
  expect(repo.read('f')).toBe(lines({ 1: 'one', 10: 'in the IDE', 20: 'two' }));
});

test('re-wrapping fills paragraphs and lists, and leaves code and trailers', () => {
  const long = 'word '.repeat(20).trim();
  const [line, rest] = [long.slice(0, 69), long.slice(70)];
  expect(rewrap(`subject\n${long}\n\n- ${long}\n- short\n\n    ${long}\n\nLink: ${long}`)).toBe(
    `subject\n\n${line}\n${rest}\n\n- ${line}\n  ${rest}\n- short\n\n    ${long}\n\nLink: ${long}\n`,
  );
});

test.each(['adc: read', 'adc: read\n\nBody.', 'adc: read\n\nTicket: 1\n', 'adc: read\n\nTested-by: Bench\n'])(
  'a trailer goes on %j as Git puts it',
  (message) => {
    const args = ['interpret-trailers', '--if-exists=addIfDifferent', '--trailer=Tested-by: Bench'];
    expect(addTrailer(message, 'Tested-by: Bench')).toBe(
      TestRepo.init()
        .bytes(args, { input: `${message.trimEnd()}\n` })
        .toString(),
    );
  },
);
