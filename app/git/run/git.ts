import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { limits, megabytes, tooLarge } from '../../model/refusals/limits';
import type { Refusal } from '../../model/refusals/refusal';
import { fromRaw, splitRecords, toRaw } from '../../system/text/raw';
import { cancellable } from './cancel';
import { logCommand } from './command-log';
import { gitFailure } from './failure';
import { GitKilled } from './killed';
import { type GitProgram, locateGit } from './locate';

export interface GitContext {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** Settings for this run, as `git -c` would give them. */
  config?: Record<string, string>;
}

/** A runner as plain data, which can go to another thread. */
export type GitDescription = [GitProgram, GitContext];

export interface RunOptions extends GitContext {
  /** A string is taken as raw. */
  input?: Buffer | string;
  /** Exit codes other than these are a refusal. By default only 0. */
  expect?: number[] | 'any';
  signal?: AbortSignal | undefined;
}

export interface GitResult {
  code: number;
  stdout: Buffer;
  stderr: string;
}

// Set when Git itself starts Respin (a hook, an editor), and wrong for the repository that Respin opens.
const inherited =
  /^GIT_(CONFIG|DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|NAMESPACE|PREFIX|SHALLOW_FILE|EXTERNAL_DIFF|DIFF_OPTS|ATTR_SOURCE|\w+_PATHSPECS)$/i;

const fixedEnv = {
  // Respin edits the stored history, never the one that replace refs and grafts pretend.
  GIT_NO_REPLACE_OBJECTS: '1',
  GIT_GRAFT_FILE: '',
  GIT_OPTIONAL_LOCKS: '0',
  GIT_TERMINAL_PROMPT: '0',
  LANGUAGE: 'en',
};

const fixedConfig = {
  'color.ui': 'false',
  'core.fsmonitor': 'false',
  'core.longpaths': 'true',
  'core.quotePath': 'false',
  'gc.auto': '0',
  'log.showSignature': 'false',
  'maintenance.auto': 'false',
};

/** The one way that Respin runs Git. */
export class Git {
  private constructor(
    readonly program: GitProgram,
    private readonly context: GitContext,
  ) {}

  static async at(cwd: string): Promise<Git> {
    return new Git(await locateGit(), { cwd });
  }

  static from(description: GitDescription): Git {
    return new Git(...description);
  }

  describe(): GitDescription {
    return [this.program, this.context];
  }

  /** A runner with more environment or settings, or another folder. */
  with({ cwd, env, config }: GitContext): Git {
    return new Git(this.program, {
      cwd: cwd ?? this.context.cwd,
      env: { ...this.context.env, ...env },
      config: { ...this.context.config, ...config },
    });
  }

  /** For long-lived and streaming commands. */
  spawn(args: string[], signal?: AbortSignal): ChildProcessWithoutNullStreams {
    const own = Object.entries(process.env).filter(([name]) => !inherited.test(name));
    const env: NodeJS.ProcessEnv = {
      ...Object.fromEntries(own),
      ...this.program.env,
      ...fixedEnv,
      ...this.context.env,
    };
    // Through the environment, because `-c` cannot take a key with `=` in it.
    let settings = Number(env.GIT_CONFIG_COUNT ?? 0);
    for (const [key, value] of Object.entries({ ...fixedConfig, ...this.context.config })) {
      env[`GIT_CONFIG_KEY_${settings}`] = key;
      env[`GIT_CONFIG_VALUE_${settings++}`] = value;
    }
    env.GIT_CONFIG_COUNT = String(settings);
    const options = { cwd: this.context.cwd, env, windowsHide: true };
    const child = cancellable(signal, (own) => spawn(this.program.path, args, { ...options, signal: own }));
    logCommand(args, child);
    // Git may exit without reading its input; its exit code then tells why.
    child.stdin.on('error', () => undefined);
    return child;
  }

  async run(args: string[], options: RunOptions = {}): Promise<GitResult> {
    const child = this.with(options).spawn(args, options.signal);
    child.stdin.end(typeof options.input === 'string' ? fromRaw(options.input) : options.input);
    const stdout: Buffer[] = [];
    let size = 0;
    child.stdout.on('data', (chunk: Buffer) => {
      if ((size += chunk.length) <= limits.gitOutputBytes) stdout.push(chunk);
      // Git ends when it next writes.
      else child.stdout.destroy();
    });
    const result = await finished(child, args, options.expect).finally(() => {
      // A Git that has outlived its cancel then ends when it next writes.
      child.stdout.destroy();
      if (size > limits.gitOutputBytes) throw tooMuchOutput(args);
    });
    return { ...result, stdout: Buffer.concat(stdout) };
  }

  /** The output as a raw string, less its last newline. */
  async text(args: string[], options?: RunOptions): Promise<string> {
    return toRaw((await this.run(args, options)).stdout).replace(/\n$/, '');
  }

  async lines(args: string[], options?: RunOptions): Promise<string[]> {
    const text = await this.text(args, options);
    return text ? text.split('\n') : [];
  }

  /** For commands run with `-z`. */
  async records(args: string[], options?: RunOptions): Promise<string[]> {
    return splitRecords((await this.run(args, options)).stdout);
  }
}

function tooMuchOutput(args: string[]): Refusal {
  const what = `Git (${args[0]}) has more than ${megabytes(limits.gitOutputBytes)} to say`;
  return tooLarge(what, 'Work on fewer commits or files at once.');
}

/** Waits for a spawned Git, and refuses an exit code that the caller did not expect. */
export function finished(
  child: ChildProcessWithoutNullStreams,
  args: string[],
  expect: RunOptions['expect'] = [0],
): Promise<Omit<GitResult, 'stdout'>> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    child.stderr.on('data', (chunk: Buffer) => chunks.push(chunk));
    child.on('error', reject);
    child.on('close', (code, signal) => {
      const stderr = Buffer.concat(chunks).toString('utf8');
      if (code !== null && (expect === 'any' || expect.includes(code))) resolve({ code, stderr });
      else if (code !== null) reject(gitFailure(args, stderr || `It ended with code ${code}.`));
      else reject(new GitKilled(args, signal, stderr));
    });
  });
}
