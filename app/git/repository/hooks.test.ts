import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rebase } from '../../../e2e/repos/command';
import { addHook } from '../../../e2e/repos/hook';
import { tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { Repository } from './repository';

function withNamedHooks() {
  const repo = TestRepo.init();
  for (const name of ['base', 'first', 'second']) repo.commit(name, { [name]: name });
  const log = join(tempFolder(), 'log').replaceAll('\\', '/');
  const hook = (name: string, ...more: string[]) =>
    `[hook "${name}"]\n${[`command = echo ${name} >>'${log}'`, ...more].join('\n')}\n`;
  const settings = [
    hook('moved', 'event = pre-rebase'),
    hook('both', 'event = pre-rebase', 'event = post-rewrite'),
    hook('off', 'event = pre-rebase', 'enabled = false'),
    hook('reset', 'event = pre-rebase', 'event ='),
    hook('moved', 'event = pre-rebase'),
  ];
  appendFileSync(repo.gitPath('config'), settings.join(''));
  addHook(repo, 'pre-rebase', `echo file >>'${log}'`);
  return { repo, log };
}

test('hooks that settings name run as in Git 2.54, and one that fails stops the change', () => {
  const { repo, log } = withNamedHooks();
  const [copy, tip] = [repo.copy(), repo.id('HEAD')];
  const ran = 'both HEAD~2\nmoved HEAD~2\nfile\nboth rebase\n';
  expect(rebase(repo, [`pick ${tip}`], 'HEAD~2').status).toBe('applied');
  expect(readFileSync(log, 'utf8')).toBe(ran);
  if (copy.git('help', '--config').includes('hook.<friendly-name>.event')) {
    writeFileSync(log, '');
    copy.bytes(['rebase', '-i', 'HEAD~2'], { env: { GIT_SEQUENCE_EDITOR: `echo pick ${tip} >` } });
    expect(readFileSync(log, 'utf8')).toBe(ran);
  }

  repo.git('config', 'hook.both.command', 'echo Not today; false');
  expect(rebase(repo, ['noop'], 'HEAD~').error?.message).toContain('Not today');
});

test('they count in the trust question, and do not run before it is answered', async () => {
  const { repo, log } = withNamedHooks();
  repo.git('config', 'hook.reset.event', 'reference-transaction', '^$');
  const repository = await Repository.open(repo.path, false);
  await repository.git.run(['branch', 'other']);
  await repository.close();
  expect(repository.untrustedPrograms).toContain('hook.reset.event: reference-transaction');
  expect(existsSync(log)).toBe(false);
});
