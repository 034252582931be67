import type { Commit } from '../../git/objects/commit';
import { readable, withText } from '../../git/objects/commit-text';
import { parseIdentity } from '../../model/git/identity';
import { Refusal } from '../../model/refusals/refusal';
import { corrected, type Correction } from '../../model/rules/kinds/corrections';

/** Reads the format of gitmailmap(5). */
export function parseMailmap(text: string, file: string): Correction[] {
  return text.split('\n').flatMap((line, n): Correction[] => {
    if (/^\s*(#|$)/.test(line)) return [];
    const [, name, email, oldName, oldEmail] = /^([^<]*)<([^>]*)>(?:([^<]*)<([^>]*)>)?/.exec(line) ?? [];
    if (email === undefined) {
      throw new Refusal(
        'bad-mailmap',
        `Line ${n + 1} of ${file} has no address in angle brackets: ${line.trim()}`,
        'Write each line as "Right Name <right@example.com> Old Name <old@example.com>". Either name may be left out.',
      );
    }
    if (/(?![\t\r])\p{Cc}/u.test(line)) {
      throw new Refusal(
        'bad-mailmap',
        `Line ${n + 1} of ${file} has control characters, such as colour codes.`,
        'Type that line again.',
      );
    }
    const names = {
      name: name?.trim().normalize().replaceAll('\u00a0', ' ') || undefined,
      oldName: oldName?.trim() || undefined,
    };
    return [oldEmail === undefined ? { ...names, oldEmail: email } : { ...names, email, oldEmail }];
  });
}

/** An author, committer or tagger line with its name and address put right. */
export function correctLine(line: string, corrections: readonly Correction[]): string {
  const old = parseIdentity(line);
  const { name, email } = corrected(old, corrections);
  if (name === old.name && email === old.email) return line;
  return `${name} <${email}>${line.slice(line.lastIndexOf('>') + 1)}`;
}

export function correctCommit(
  commit: Commit,
  corrections: readonly Correction[],
  fields: readonly ('author' | 'committer')[] = ['author', 'committer'],
): Commit {
  let result = commit;
  for (const field of corrections.length ? fields : []) {
    // Both as shown and as stored, since a name in an old encoding may be given either way.
    const line = [readable(commit, commit[field]), commit[field]].find((old) => correctLine(old, corrections) !== old);
    if (line) result = withText(result, { [field]: correctLine(line, corrections) });
  }
  return result;
}
