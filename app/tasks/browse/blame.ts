import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { commitInfo, type CommitInfo } from '../../git/history/commit-info';
import { fileText } from '../../git/history/file-text';
import { entryAt } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import { asOid, isFile, type Oid } from '../../model/git/oid';
import { splitLines, withoutBom } from '../../model/text/lines';
import { removeFile } from '../../system/remove';

export interface BlamedLine {
  text: string;
  /** An index into `origins`. */
  origin: number;
  /** Its number in the file as that commit left it. */
  lineThen: number;
}

export interface Blame {
  lines: BlamedLine[];
  /** The commits that last changed a line, each with the name that the file had there. */
  origins: (Pick<CommitInfo, 'oid' | 'subject' | 'author'> & { path: string })[];
  /** How many commits were looked past, as the project asks. */
  ignored: number;
}

const ignoreFile = '.git-blame-ignore-revs';

/** The commits that the project's list names, on disk or else in HEAD, and those of `blame.ignoreRevsFile`. */
async function ignoredCommits({ path, store }: Repository, { config, refs }: Snapshot): Promise<string[]> {
  const files = [ignoreFile, ...config.all('blame.ignorerevsfile')].map((name) =>
    resolve(path, name.replace(/^~(?=\/)/, homedir())),
  );
  const texts = files.map((file) =>
    statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file, 'latin1') : null,
  );
  const committed = texts[0] === null && refs.head && (await entryAt(store, await store.treeOf(refs.head), ignoreFile));
  if (committed && isFile(committed)) texts.push((await store.blob(committed.oid)).toString('latin1'));
  // Git gives up at the first line that it cannot read, and at a file that is missing.
  const named = texts.flatMap((text) => text?.replace(/#.*/g, '').match(/[0-9a-f]{40,}/g) ?? []);
  return [...new Set(named)].filter((oid) => oid.length === store.emptyTree.length);
}

/** Git quotes a name with a control character, a quote or a backslash in it, as C would. */
function unquoted(name: string): string {
  const letters: Record<string, string> = { a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };
  if (!name.startsWith('"')) return name;
  return name
    .slice(1, -1)
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(parseInt(code, 8)) : (letters[code] ?? code),
    );
}

/** Who last changed each line of a file. Null for one that is not text, or that the commit lacks. */
export async function blame(
  repository: Repository,
  snapshot: Snapshot,
  commit: Oid,
  path: string,
  signal?: AbortSignal,
): Promise<Blame | null> {
  const { store, scratch } = repository;
  const entry = await entryAt(store, await store.treeOf(commit), path);
  const content = entry && isFile(entry) ? await fileText(store, entry) : null;
  if (content?.kind !== 'text') return null;

  const ignored = await ignoredCommits(repository, snapshot);
  const list = scratch.file('ignore-revs');
  writeFileSync(list, ignored.map((oid) => `${oid}\n`).join(''));
  const args = [
    'blame',
    '--incremental',
    '--no-textconv',
    '--no-ignore-revs-file',
    `--ignore-revs-file=${list}`,
    commit,
    '--',
    path,
  ];
  const output = await (await store.gitFor([commit])).text(args, { signal }).finally(() => removeFile(list));

  const texts = splitLines(withoutBom(content.text)).map(({ text }) => text);
  const lines: BlamedLine[] = [];
  const origins = new Map<string, { index: number; oid: Oid; path: string }>();
  const pieces = /(?<=^|\n)([0-9a-f]{40,}) (\d+) (\d+) (\d+)\n(?:[^\n]*\n)*?filename ([^\n]*)/g;
  for (const [, oid, then, now, length, name = ''] of output.matchAll(pieces)) {
    const origin = origins.get(`${oid} ${name}`) ?? { index: origins.size, oid: asOid(oid), path: unquoted(name) };
    origins.set(`${oid} ${name}`, origin);
    for (let n = 0, at = Number(now) - 1; n < Number(length); n++, at++)
      lines[at] = { text: texts[at] ?? '', origin: origin.index, lineThen: Number(then) + n };
  }
  const described = Array.from(origins.values(), async ({ oid, path: pathThen }) => {
    const { subject, author } = await commitInfo(store, oid);
    return { oid, subject, author, path: pathThen };
  });
  return { lines, origins: await Promise.all(described), ignored: ignored.length };
}
