// A change with something of everything in it, and ways to make it go wrong halfway.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { inSession } from '../repos/clean';
import { everything, rebase } from '../repos/command';
import { lines, respinScript, tempFolder, TestRepo } from '../repos/test-repo';

export interface Fault {
  /** `kill`, `stray` for a rejection that nobody handles, or the code of a system error. */
  kind?: string;
  /** The number of the write that goes wrong, or a pattern for all that do. */
  at?: number;
  path?: string;
  /** How often, at most. */
  times?: number;
  /** Kills from outside, so many milliseconds after that write began. A busy machine then shifts the moment little. */
  after?: { write: number; ms: number };
}

export interface Ending {
  code: number | null;
  stdout: string;
  stderr: string;
  writes: string[];
}

export function spawnWithFault(repo: TestRepo, args: string[], fault: Fault): ChildProcessWithoutNullStreams {
  const preload = fileURLToPath(new URL('inject.cjs', import.meta.url));
  return spawn(process.execPath, ['--require', preload, respinScript, ...args], {
    cwd: repo.path,
    env: { ...process.env, RESPIN_FAULT: JSON.stringify({ ...fault, root: repo.path }) },
    detached: true,
  });
}

export function runWithFault(repo: TestRepo, args: string[], fault: Fault = {}): Promise<Ending> {
  const child = spawnWithFault(repo, args, fault);
  let [stdout, stderr] = ['', ''];
  child.stdout.on('data', (chunk) => (stdout += chunk));
  let timer: NodeJS.Timeout | undefined;
  child.stderr.on('data', (chunk) => {
    stderr += chunk;
    if (timer || child.exitCode !== null || !fault.after || !stderr.includes(`write ${fault.after.write}: `)) return;
    timer = setTimeout(() => process.kill(-child.pid!, 'SIGKILL'), fault.after.ms);
  });
  child.on('exit', () => clearTimeout(timer));
  return new Promise((resolve) =>
    child.on('close', (code) => {
      const writes = Array.from(stderr.matchAll(/^write \d+: (.*)$/gm), ([, what]) => what);
      resolve({ code, stdout, stderr: stderr.replace(/^write \d+: .*\n/gm, ''), writes });
    }),
  );
}

/** Three refs move. Files change, come, go and trade places with a folder, around staged and unstaged work. */
export function busyChange() {
  const old = TestRepo.init('--template=');
  old.commit('base', { 'main.c': lines(), 'adc.c': lines(), 'lib/old.c': 'old\n', 'other.c': lines() });
  old.write({ lib: null });
  const dropped = old.commit('dropped', {
    'main.c': lines({ 1: 'dropped' }),
    'adc.c': lines({ 1: 'dropped' }),
    'extra/extra.c': 'extra\n',
    lib: 'file\n',
  });
  const kept = old.commit('kept', { 'kept.c': 'kept\n' });
  old.git('branch', 'topic');
  old.write({ 'main.c': lines({ 1: 'dropped', 10: 'staged' }), 'new.c': 'staged\n' });
  old.git('add', '.');
  old.write({ 'main.c': lines({ 1: 'dropped', 10: 'staged', 20: 'unstaged' }), 'other.c': 'mine\n', 'notes.txt': 'x' });
  const plan = join(tempFolder(), 'plan.json');
  const applied = old.copy();
  const flags = ['--update-refs', '--keep-old', '--save-plan', plan];
  expect(rebase(applied, [`drop ${dropped}`, `pick ${kept}`], 'HEAD~2', ...flags).refs).toHaveLength(3);
  return { old, applied, apply: ['apply', plan], before: everything(old), after: everything(applied) };
}

/** What the next start does, and what it says. */
export function restart(repo: TestRepo): Promise<string | null> {
  return inSession(repo, async (session) => (await session.recover(), session.recovery));
}

export function leftovers(repo: TestRepo): string[] {
  const all = readdirSync(join(repo.path, '.git'), { recursive: true, encoding: 'utf8' });
  return all.filter((path) => /\.(lock|keep|partial|new)$|claim-|pending|prepared/.test(path));
}
