import type iconv from 'iconv-lite';
import { sure } from '../../model/refusals/refusal';
import { show } from '../../model/text/show';
import { fromRaw, toRaw } from '../../system/text/raw';
import type { Commit } from './commit';

let loaded: typeof iconv | undefined;
const codePages = (): typeof iconv => sure(loaded, 'table of code pages for a commit');

function declared(commit: Commit): string | null {
  const name = commit.headers.find(([header]) => header === 'encoding')?.[1];
  return name && !/^utf-?8$/i.test(name) ? name : null;
}

/** The store calls this for each commit that it reads. Few declare a code page, and the tables are slow to load. */
export async function prepareText(commit: Commit): Promise<Commit> {
  if (declared(commit)) loaded ??= (await import('iconv-lite')).default;
  return commit;
}

/** The encoding that a commit declares for its message and names, unless it is UTF-8 or unknown. */
function encodingOf(commit: Commit): string | null {
  const name = declared(commit);
  return name && codePages().encodingExists(name) ? name : null;
}

/** Decodes a raw string of this commit: its message, author or committer. */
export function readable(commit: Commit, raw: string): string {
  const encoding = encodingOf(commit);
  return encoding ? codePages().decode(fromRaw(raw), encoding) : show(raw);
}

/**
 * Puts in new text so that header and bytes agree: in the commit's own encoding where the text fits, which leaves the
 * rest byte for byte, and otherwise by turning the whole commit into UTF-8.
 */
export function withText(commit: Commit, text: Partial<Pick<Commit, 'message' | 'author' | 'committer'>>): Commit {
  const encoding = encodingOf(commit);
  const fits = (value: string): boolean =>
    !encoding || codePages().decode(codePages().encode(value, encoding), encoding) === value;
  const keepEncoding = Object.values(text).every(fits);
  const field = (value: string | undefined, old: string): string => {
    if (!keepEncoding) return value ?? readable(commit, old);
    if (value === undefined) return old;
    return encoding ? toRaw(codePages().encode(value, encoding)) : value;
  };
  return {
    ...commit,
    headers: keepEncoding ? commit.headers : commit.headers.filter(([name]) => name !== 'encoding'),
    message: field(text.message, commit.message),
    author: field(text.author, commit.author),
    committer: field(text.committer, commit.committer),
  };
}
