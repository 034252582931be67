import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, win32 } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { tempFolder } from '../../../e2e/repos/test-repo';
import { bundledGitFolder } from '../../system/downloads';
import { withToolsOf } from './installed';
import { locateGit } from './locate';

function standIn(file: string, script: string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

test.skipIf(process.platform === 'win32')(
  "the bundled Git gets the installed one's system settings and tools, and keeps its own commands",
  async () => {
    onTestFinished(() => void vi.unstubAllEnvs());
    const installed = tempFolder();
    standIn(
      join(installed, 'git'),
      String.raw`[ $1 = --exec-path ] && echo /opt/git/libexec || printf 'file:/opt/git/etc/gitconfig\0core.autocrlf\ntrue\0'`,
    );
    standIn(join(bundledGitFolder(), 'bin', 'git'), 'echo git version 2.53.0.windows.1');
    vi.stubEnv('RESPIN_GIT', '');
    vi.stubEnv('PATH', `"${installed}"`);
    // As when the installed Git starts Respin as its editor.
    vi.stubEnv('GIT_EXEC_PATH', join(installed, 'libexec'));
    expect(await locateGit()).toMatchObject({
      version: '2.53.0',
      bundled: true,
      env: {
        PATH: `"${installed}":/opt/git/libexec`,
        GIT_CONFIG_SYSTEM: '/opt/git/etc/gitconfig',
        GIT_EXEC_PATH: join(bundledGitFolder(), 'libexec', 'git-core'),
      },
    });
  },
);

test('on Windows those tools come before others, as they do in Git Bash', () => {
  expect(withToolsOf('C:/Git/mingw64/libexec/git-core', 'C:\\Gpg4win', win32).split(';')).toEqual([
    'C:\\Git\\mingw64\\bin',
    'C:\\Git\\usr\\bin',
    'C:\\Gpg4win',
    'C:\\Git\\mingw64\\libexec\\git-core',
  ]);
});
