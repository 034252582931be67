import { expect, test } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { openSession } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { asOid } from '../../model/git/oid';

test('only text files whose line endings are their whole change are summed up', async () => {
  const pairs = {
    'to-lf': ['a\r\nb\r\n', 'a\nb\n'],
    mixed: ['\xb0\r\nb\n', '\xb0\nb\r\n'],
    'also-text': ['\xb0\r\n', '\xb1\n'],
    'last-newline': ['a\r\nb', 'a\nb\n'],
    binary: ['\0\r\n', '\0\n'],
    'also-mode': ['m\r\n', 'm\n'],
  };
  const side = (n: number) =>
    Object.fromEntries(Object.entries(pairs).map(([path, texts]) => [path, Buffer.from(texts[n], 'latin1')]));
  const repo = TestRepo.init();
  repo.commit('before', { ...side(0), gone: 'g\n' });
  repo.commit('after', { ...side(1), gone: null, new: 'n\n' });
  repo.git('update-index', '--chmod=+x', 'also-mode');
  repo.git('commit', '-q', '--amend', '--no-edit');
  const [from, to] = ['HEAD~', 'HEAD'].map((name) => asOid(repo.id(name)));
  expect((await ask(await openSession(repo), 'history.lineEndingChanges', { from, to })).sort()).toEqual([
    'mixed',
    'to-lf',
  ]);
});
