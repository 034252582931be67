import { execFileSync, spawnSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export type Files = Record<string, string | Buffer | null>;

export const respinScript = fileURLToPath(new URL('../../dist/respin.cjs', import.meta.url));
const folders: string[] = [];

export function tempFolder(): string {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'respin-test-')));
  folders.push(folder);
  return folder;
}

function removeTempFolders(): void {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
process.on('exit', removeTempFolders);

/** Twenty numbered lines, some replaced: edits three or more lines apart merge cleanly. */
export function lines(changed: Record<number, string> = {}, length = 20): string {
  return Array.from({ length }, (_, n) => `${changed[n + 1] ?? `line ${n + 1}`}\n`).join('');
}

/** A real repository, driven by real Git, with a fixed clock. */
export class TestRepo {
  private clock = 1_500_000_000;

  constructor(readonly path: string) {}

  static init(...options: string[]): TestRepo {
    const repo = new TestRepo(tempFolder());
    repo.git('init', '-q', '-b', 'main', ...options);
    const identity = '[user]\n\tname = Test User\n\temail = user@example.com\n';
    appendFileSync(repo.gitPath('config'), identity);
    // The ids in stored fixtures depend on this clock.
    repo.clock += 120;
    return repo;
  }

  /** Where a file of the Git folder is. Starting Git is what tests spend their time on, so it is asked only if need be. */
  gitPath(name: string): string {
    const usual = join(this.path, '.git', name);
    return existsSync(usual) ? usual : this.git('rev-parse', '--path-format=absolute', '--git-path', name);
  }

  /** An exact copy, for Git to do the same job in. */
  copy(): TestRepo {
    const copy = new TestRepo(tempFolder());
    cpSync(this.path, copy.path, { recursive: true, verbatimSymlinks: true });
    copy.clock = this.clock;
    return copy;
  }

  bytes(args: string[], options: { input?: string | Buffer; env?: NodeJS.ProcessEnv } = {}): Buffer {
    const date = `${(this.clock += 60)} +0000`;
    const env = { ...process.env, GIT_EDITOR: 'true', GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, ...options.env };
    const git = process.env.RESPIN_GIT || 'git';
    return execFileSync(git, args, { cwd: this.path, env, input: options.input, stdio: 'pipe', maxBuffer: 1 << 30 });
  }

  git(...args: string[]): string {
    return this.bytes(args).toString('utf8').trimEnd();
  }

  /** Whether a command that may fail succeeded. */
  tries(args: string[], env?: NodeJS.ProcessEnv): boolean {
    try {
      this.bytes(args, { env });
      return true;
    } catch {
      return false;
    }
  }

  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) {
      const path = join(this.path, name);
      if (content === null) rmSync(path, { recursive: true, force: true });
      else {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, content);
      }
    }
  }

  read(name: string): string {
    return readFileSync(join(this.path, name), 'utf8');
  }

  /** Commits everything, by an author other than the user. */
  commit(message: string, files: Files = {}): string {
    this.write(files);
    this.git('add', '-A');
    const options = ['-q', '--allow-empty', '--cleanup=verbatim', '--author=First Author <author@example.com>'];
    this.bytes(['-c', 'maintenance.auto=false', 'commit', ...options, '-F', '-'], { input: `${message}\n` });
    return this.head();
  }

  private head(): string {
    const read = (name: string): string => (existsSync(join(this.path, name)) ? this.read(name).trim() : '');
    const branch = /^ref: (.+)/.exec(read('.git/HEAD'))?.[1];
    const id = branch && !existsSync(join(this.path, '.git', 'reftable')) && read(`.git/${branch}`);
    if (id) this.clock += 60;
    return id || this.id('HEAD');
  }

  id(revision: string): string {
    return this.git('rev-parse', revision);
  }

  /** Oldest first. */
  subjects(...range: string[]): string[] {
    return this.git('log', '--reverse', '--topo-order', '--format=%s', ...range, '--').split('\n');
  }

  /** Every ref but Respin's own. */
  refs(): string[] {
    const all = this.git('for-each-ref', '--format=%(refname) %(objectname)').split('\n');
    return all.filter((line) => !line.startsWith('refs/respin/'));
  }

  status(): string {
    return this.git('status', '--porcelain', '--untracked-files=all');
  }

  /** Runs the built command line here. */
  respin(args: string[], env?: NodeJS.ProcessEnv): { code: number | null; stdout: string; stderr: string } {
    const options = { cwd: this.path, env: { ...process.env, ...env }, encoding: 'utf8', maxBuffer: 1 << 30 } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, [respinScript, ...args], options);
    return { code: status, stdout, stderr };
  }
}
