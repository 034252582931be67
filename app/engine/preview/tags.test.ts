import { expect, test } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { apply, openSession, planAfter, preview } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { setAction, setMessage, setScope } from '../../model/plan/edit';

const names = ['annotated', 'light'].map((name) => `refs/tags/${name}`);

/** base, then one, two (light), three (annotated) and four. */
async function start() {
  const repo = TestRepo.init();
  const [base, one, two, three] = ['base', 'one', 'two', 'three', 'four'].map((name) =>
    repo.commit(name, { [name]: name }),
  );
  repo.git('tag', 'light', two!);
  repo.git('tag', '-a', '-m', 'First batch', 'annotated', three!);
  const session = await openSession(repo);
  const plan = await planAfter(session, repo, base!);
  const [first, second] = [one, two].map((oid) => plan.steps.find(({ source }) => source === oid)!.id);
  const codes = async (edited) =>
    (await preview(session, edited)).warnings.flatMap(({ code }) => (/^tag/.test(code) ? code : []));
  return { repo, session, plan, first: first!, second: second!, codes };
}

test('tags stay unless they are asked to follow, and then keep their message and their files', async () => {
  const { repo, session, plan, first, codes } = await start();
  const tags = () => repo.git('for-each-ref', '--format=%(objecttype) %(tagger) %(contents:subject)', 'refs/tags');
  const [before, refs] = [tags(), repo.refs()];
  const reworded = setMessage(plan, first, 'better\n', '');
  expect(await preview(session, reworded)).toMatchObject({ tags: names, moves: [{ name: 'refs/heads/main' }] });
  expect(await codes(reworded)).toEqual(['tag-stays']);

  const following = setScope(reworded, { follow: names });
  expect(await codes(following)).toEqual([]);
  await apply(session, following);
  expect([repo.git('rev-parse', 'light', 'annotated^{}'), tags()]).toEqual([
    repo.git('rev-parse', 'main~2', 'main~1'),
    before,
  ]);
  expect(repo.tries(['fsck', '--strict'])).toBe(true);
  const [operation] = await ask(session, 'journal.list', {});
  await ask(session, 'journal.reverse', { id: operation!.id, direction: 'undo' });
  expect(repo.refs()).toEqual(refs);
});

test('a tag whose commit is dropped cannot follow, and one whose files would change says so', async () => {
  const { session, plan, second, codes } = await start();
  const dropped = setScope(setAction(plan, [second], 'drop'), { follow: names });
  expect((await preview(session, dropped)).tags).toEqual([names[0]]);
  expect(await codes(dropped)).toEqual(['tag-files-change', 'tag-stays']);
});

test('with rules in the same plan, a tag moves once, to the final commit', async () => {
  const { repo, session, plan, first, codes } = await start();
  const rules = [{ kind: 'remove' as const, patterns: ['base'], range: { from: null, to: null } }];
  const both = { ...setScope(setMessage(plan, first, 'better\n', ''), { follow: names }), rules };
  expect(await codes(both)).toEqual([]);
  await apply(session, both);
  expect(repo.git('rev-parse', 'light', 'annotated^{}')).toBe(repo.git('rev-parse', 'main~2', 'main~1'));
  expect(repo.git('ls-tree', '--name-only', 'light')).toBe('one\ntwo');
});
