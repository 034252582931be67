// Objects that Git's everyday commands would not make.
import type { TestRepo } from './test-repo';

/** A tree with exactly these entries, in this order, valid or not. */
export function rawTree(repo: TestRepo, entries: string[][]): string {
  const input = Buffer.concat(
    entries.flatMap(([mode, name, oid]) => [Buffer.from(`${mode} ${name}\0`), Buffer.from(oid, 'hex')]),
  );
  return repo.bytes(['hash-object', '-w', '-t', 'tree', '--literally', '--stdin'], { input }).toString().trim();
}

export function commitOfTree(repo: TestRepo, tree: string, parent: string): string {
  return repo.git('commit-tree', '-p', parent, '-m', 'crafted', tree);
}

/** Adds commits to a branch with no file ever on disk. Each maps paths to contents, or to null to remove them. */
export function importCommits(repo: TestRepo, branch: string, commits: Record<string, string | null>[]): void {
  const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const stream = commits.map((files, n) => {
    const changes = Object.entries(files).map(([path, text]) =>
      text === null ? `D ${path}\n` : `M 100644 inline ${path}\n${data(text)}`,
    );
    const from = n === 0 && repo.tries(['rev-parse', '--verify', branch]) ? `from ${repo.id(branch)}\n` : '';
    return `commit refs/heads/${branch}\ncommitter First Author <author@example.com> ${1e9 + n} +0000\n${data(`commit ${n}`)}${from}${changes.join('')}`;
  });
  repo.bytes(['fast-import', '--quiet'], { input: stream.join('') });
}
