import { expect, test } from 'vitest';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { asOid } from '../../model/git/oid';
import { discover } from './discover';
import { isPlainlyAt, isPlainlyOn } from './head-file';

test.each([
  ['as it is', ['status'], true, true],
  ['on another branch of the same commit', ['switch', '-c', 'other'], false, true],
  ['moved', ['commit', '--allow-empty', '-m', 'two'], true, false],
  ['detached', ['switch', '--detach'], false, false],
  ['packed', ['pack-refs', '--all'], true, false],
])('the files say yes only where Git would: %s', async (_, command, isOn, isAt) => {
  const repo = TestRepo.init();
  const commit = asOid(repo.commit('one', { 'main.c': '1' }));
  const branch = repo.git('symbolic-ref', 'HEAD');
  repo.git(...command);
  const { location } = await discover(repo.path);
  expect([isPlainlyOn(location, branch), isPlainlyAt(location, commit)]).toEqual([isOn, isAt]);
});
