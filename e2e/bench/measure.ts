import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder, type TestRepo } from '../repos/test-repo';

export const runs = Number(process.env.RESPIN_RUNS ?? 3);

export function quantile(values: number[], q: number): number {
  return [...values].sort((a, b) => a - b)[Math.round(q * (values.length - 1))]!;
}

export const median = (values: number[]): number => quantile(values, 0.5);

/** The median, and the range around it. */
export function spread(milliseconds: number[]): string {
  const [least, middle, most] = [0, 0.5, 1].map((q) => Math.round(quantile(milliseconds, q)));
  return `${middle} ms (${least}–${most})`;
}

export function report(work: string, figures: Record<string, string | number>): void {
  console.log(
    `${work}\n${Object.entries(figures)
      .map(([name, value]) => `    ${name}: ${value}`)
      .join('\n')}`,
  );
}

export interface Run {
  milliseconds: number;
  /** Of the largest single process; 0 without GNU time. */
  megabytes: number;
  gitProcesses: number;
  /** The trees that the checked-out branch ends up with. */
  trees: string;
}

const gnuTime = process.platform === 'linux' && existsSync('/usr/bin/time');

/** Times a whole process on a fresh copy. Counting Git's processes slows them, so that is for a run of its own. */
export function runOnCopy(original: TestRepo, command: string[], env: NodeJS.ProcessEnv, counting = false): Run {
  const repo = original.copy();
  // A copy's files have new dates, and nobody's repository starts out like that.
  repo.git('status', '--porcelain');
  // Otherwise the first file that a command makes durable would wait for the whole copy.
  if (process.platform !== 'win32') spawnSync('sync');
  const [memory, trace] = [join(tempFolder(), 'memory'), join(tempFolder(), 'trace')];
  const [program, ...args] = gnuTime ? ['/usr/bin/time', '-f', '%M', '-o', memory, ...command] : command;
  const start = performance.now();
  const { status, stderr } = spawnSync(program!, args, {
    cwd: repo.path,
    env: { ...env, ...(counting && { GIT_TRACE: trace }) },
    maxBuffer: 1 << 28,
  });
  const milliseconds = performance.now() - start;
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  const trees = [...new Set(repo.git('log', '--format=%T').split('\n'))].sort().join();
  rmSync(repo.path, { recursive: true, force: true });
  return {
    milliseconds,
    megabytes: gnuTime ? Math.round(Number(readFileSync(memory, 'utf8')) / 1024) : 0,
    gitProcesses: existsSync(trace) ? (readFileSync(trace, 'utf8').match(/trace: built-in: /g)?.length ?? 0) : 0,
    trees,
  };
}
