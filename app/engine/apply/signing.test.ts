import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { everything, run } from '../../../e2e/repos/command';
import { tempFolder, TestRepo } from '../../../e2e/repos/test-repo';

const has = (program) => !spawnSync(program, ['--version']).error;

const keys = {
  'ssh-keygen'(repo) {
    const key = join(tempFolder(), 'key');
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
    repo.write({ '.git/signers': `user@example.com ${readFileSync(`${key}.pub`, 'utf8')}` });
    repo.git('config', 'gpg.format', 'ssh');
    repo.git('config', 'user.signingKey', key);
    repo.git('config', 'gpg.ssh.allowedSignersFile', join(repo.path, '.git', 'signers'));
  },
  gpg() {
    // The agent's socket lies in this folder, and its path must be short.
    const home = mkdtempSync(join(process.platform === 'win32' ? tmpdir() : '/tmp', 'gpg-'));
    vi.stubEnv('GNUPGHOME', home);
    onTestFinished(() => {
      spawnSync('gpgconf', ['--homedir', home, '--kill', 'all']);
      rmSync(home, { recursive: true, force: true });
      vi.unstubAllEnvs();
    });
    execFileSync('gpg', ['--batch', '--passphrase', '', '--quick-gen-key', 'Test User <user@example.com>', 'ed25519'], {
      stdio: 'ignore',
    });
  },
};

describe.each(Object.keys(keys))('with %s', (program) => {
  function signedHistory() {
    const repo = TestRepo.init();
    keys[program](repo);
    repo.git('config', 'commit.gpgSign', 'true');
    repo.git('config', 'tag.gpgSign', 'true');
    repo.commit('base', { a: '' });
    repo.commit('junk', { b: '', junk: '' });
    repo.commit('last', { c: '' });
    repo.git('tag', '-m', 'release', 'v1');
    return repo;
  }

  test.skipIf(!has(program))('rewritten commits and tags are signed afresh, and others keep their ids', () => {
    const repo = signedHistory();
    const base = repo.id('HEAD~2');
    // Newer Gits take a program's path from the home folder.
    const setting = program === 'gpg' ? 'gpg.program' : 'gpg.ssh.program';
    writeFileSync(join(homedir(), program), `#!/bin/sh\nexec ${program} "$@"\n`, { mode: 0o755 });
    repo.git('config', setting, `~/${program}`);
    const answer = run(repo, 'cleanup', '--remove', 'junk');
    expect(answer.status, answer.stderr).toBe('applied');
    repo.git('config', '--unset', setting);
    expect(answer.refs.map(({ to }) => to)).toEqual([repo.id('main'), repo.id('v1')]);
    expect([repo.git('log', '--format=%G?'), repo.id('HEAD~2'), repo.id('v1^{}')]).toEqual([
      'G\nG\nG',
      base,
      repo.id('main'),
    ]);
    expect(repo.tries(['verify-tag', 'v1'])).toBe(true);
  });

  test.skipIf(!has(program))(
    'a failing signer changes nothing; without signing there is a warning and no stale signature',
    () => {
      const repo = signedHistory();
      const before = everything(repo);
      const dropJunk = (...flags) => run(repo, 'rebase', '--onto', 'HEAD~2', 'HEAD~', ...flags);
      repo.git('config', 'user.signingKey', 'absent');
      expect(dropJunk()).toMatchObject({ code: 2, error: { code: 'signing-failed' } });
      repo.git('config', 'commit.gpgSign', 'false');
      expect(dropJunk()).toMatchObject({
        code: 2,
        warnings: expect.arrayContaining([expect.objectContaining({ code: 'signatures-lost' })]),
      });
      expect(everything(repo)).toEqual(before);
      dropJunk('--yes');
      expect(repo.git('log', '--format=%s %G?')).toBe('last N\nbase G');
    },
  );
});
