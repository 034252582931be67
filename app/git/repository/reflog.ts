import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isOid, type Oid } from '../../model/git/oid';
import { diskPath } from '../../system/disk-path';
import { toRaw } from '../../system/text/raw';
import type { Git } from '../run/git';
import type { Repository } from './repository';

/** One change of a ref. `from` is null where it was made. */
export interface ReflogEntry {
  from: Oid | null;
  to: Oid;
  message: string;
}

/** Oldest first. The file is read where there is one: it spares a process per ref, and Git prints no old values. */
export async function readReflog({ git, location }: Repository, name: string): Promise<ReflogEntry[]> {
  if (existsSync(join(location.commonDir, 'reftable'))) return askForReflog(git, name);
  const file = diskPath(name === 'HEAD' ? location.gitDir : location.commonDir, `logs/${name}`);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return [];
  const entries = toRaw(readFileSync(file)).matchAll(/^(\w+) (\w+) [^\t\n]*\t?(.*)$/gm);
  return [...entries].flatMap(([, from, to, message = '']) =>
    isId(to) ? { from: isId(from) ? from : null, to, message } : [],
  );
}

const isId = (text: string | undefined): text is Oid => isOid(text) && /[^0]/.test(text);

async function askForReflog(git: Git, name: string): Promise<ReflogEntry[]> {
  const lines = await git.lines(['log', '--walk-reflogs', '--format=%H %gs', name, '--'], { expect: 'any' });
  const first = await git.text(['rev-parse', '-q', '--verify', `${name}@{${lines.length}}`], { expect: 'any' });
  const entries: ReflogEntry[] = [];
  for (const line of lines.reverse()) {
    const [to, ...words] = line.split(' ');
    if (isId(to))
      entries.push({ from: entries.at(-1)?.to ?? (isId(first) ? first : null), to, message: words.join(' ') });
  }
  return entries;
}
