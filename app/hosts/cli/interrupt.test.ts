import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { busyChange, leftovers, runWithFault } from '../../../e2e/faults/crash';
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

describe.skipIf(process.platform === 'win32')('Ctrl+C in a terminal, which reaches Git too,', () => {
  const once = 'test ! -e .git/sent || exit 0; touch .git/sent';
  const atRefs = (phase: string): string => `[ "$1" = ${phase} ] && grep -q refs/heads/main || exit 0`;

  test.each([
    ['just before the refs move', 'reference-transaction', atRefs('prepared')],
    ['just after they have moved', 'reference-transaction', atRefs('committed')],
    ['while the index is written', 'post-index-change', 'case $GIT_INDEX_FILE in *.partial) ;; *) exit 0 ;; esac'],
  ])('lets a change end when it comes %s', async (_, hook, moment) => {
    const { old: repo, apply, after } = busyChange();
    addHook(repo, hook, `${moment}\n${once}\nkill -INT 0`);
    const { code, stderr } = await runWithFault(repo, apply);
    expect([code, stderr]).toEqual([0, expect.stringContaining('Finishing the change first')]);
    expect(leftovers(repo)).toEqual([]);
    expect(everything(repo)).toEqual(after);
  });

  test('does not go on to the command when it comes during a recovery', async () => {
    const { old: repo, apply, after } = busyChange();
    addHook(repo, 'reference-transaction', `${atRefs('committed')}\nrm "$0"; kill -9 0`);
    await runWithFault(repo, apply);
    // Git outlasts this one, so the recovery succeeds.
    addHook(repo, 'post-index-change', `${once}\nkill -INT $(ps -o ppid= -p $PPID)`);
    expect((await runWithFault(repo, ['undo'])).code).toBeNull();
    expect(everything(repo)).toEqual(after);
  });
});
