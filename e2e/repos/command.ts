// Drives the built command line.
import { lstatSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder, type TestRepo } from './test-repo';

export interface Answer {
  code: number | null;
  stderr: string;
  status: string;
  refs: { name: string; from: string | null; to: string | null }[];
  conflicts: { commit: string; path: string; kind: string }[];
  warnings: { code: string; message: string; commit?: string }[];
  error?: { code: string; message: string; cure: string };
}

export function run(repo: TestRepo, ...args: string[]): Answer {
  const { code, stdout, stderr } = repo.respin([...args, '--json']);
  if (!stdout) throw new Error(`No JSON. ${stderr}`);
  return { code, stderr, ...JSON.parse(stdout) };
}

export function fileWith(content: string | Buffer): string {
  const file = join(tempFolder(), 'file');
  writeFileSync(file, content);
  return file;
}

/** `respin rebase --todo` with these lines. */
export function rebase(repo: TestRepo, todo: string[], ...args: string[]): Answer {
  return run(repo, 'rebase', '--todo', fileWith(`${todo.join('\n')}\n`), ...args);
}

/** Every file under a folder, with its bytes. Names are bytes too, read as Latin-1. */
export function filesUnder(folder: string | Buffer, skip = '.git'): Record<string, string> {
  const files: Record<string, string> = {};
  for (const name of readdirSync(folder, { encoding: 'buffer' })) {
    const [key, path] = [name.toString('latin1'), Buffer.concat([Buffer.from(folder), Buffer.from('/'), name])];
    if (key === skip) continue;
    const stats = lstatSync(path);
    if (stats.isDirectory())
      for (const [inner, bytes] of Object.entries(filesUnder(path, skip))) files[`${key}/${inner}`] = bytes;
    else files[key] = stats.isSymbolicLink() ? `-> ${readlinkSync(path)}` : readFileSync(path, 'latin1');
  }
  return files;
}

/** All that a user could lose: refs, HEAD, the index and the files. */
export function everything(repo: TestRepo): unknown {
  const index = repo.bytes(['ls-files', '--stage', '-z']).toString('latin1');
  return {
    refs: repo.refs(),
    head: readFileSync(repo.gitPath('HEAD'), 'utf8'),
    index,
    files: filesUnder(repo.path),
  };
}
