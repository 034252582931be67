import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { busyChange, leftovers } from '../../../e2e/faults/crash';
import { everything } from '../../../e2e/repos/command';
import { addHook } from '../../../e2e/repos/hook';
import { respinScript, tempFolder } from '../../../e2e/repos/test-repo';

// Windows has no way to send it.
test.skipIf(process.platform === 'win32')('Ctrl+C leaves nothing behind, and lets a change that has begun end', () => {
  const { old, apply, before, after } = busyChange();
  // The shell hands its process id on to Respin.
  const start = ['-c', 'export RESPIN_PID=$$; exec "$@"', 'sh', process.execPath, respinScript, ...apply];
  const interrupt = 'kill -INT $RESPIN_PID';
  for (const [hook, script, code, state] of [
    ['pre-rebase', `${interrupt}; exec sleep 5`, null, before],
    ['reference-transaction', `[ "$1" = prepared ] && grep -q refs/heads/main && ${interrupt}; true`, 0, after],
  ] as const) {
    const [repo, TMPDIR] = [old.copy(), tempFolder()];
    addHook(repo, hook, script);
    expect(spawnSync('sh', start, { cwd: repo.path, env: { ...process.env, TMPDIR } }).status, hook).toBe(code);
    expect(everything(repo)).toEqual(state);
    expect([...leftovers(repo), ...readdirSync(TMPDIR).filter((name) => name.startsWith('respin'))]).toEqual([]);
  }
});
