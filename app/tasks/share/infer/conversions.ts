import { posix } from 'node:path';
import { lostItsCrlf } from '../../../git/objects/lost-crlf';
import type { ObjectStore } from '../../../git/objects/store';
import { groupBy } from '../../../model/collections/groups';
import type { Identity } from '../../../model/git/identity';
import type { Entry } from '../../../model/git/oid';
import { escapePattern } from '../../../model/git/patterns';
import { sure } from '../../../model/refusals/refusal';
import type { Correction } from '../../../model/rules/kinds/corrections';
import type { Move } from '../../../model/rules/kinds/kind';
import { movedPath } from '../../../model/rules/paths';
import { differsInReplacedText } from './contents';
import { type Difference, gainedLines, pairedChanges } from './difference';

const samplesPerKind = 40;

export const convertsEndings = (attributeLine: string): boolean => /\s(text|eol=)/.test(attributeLine);

/** The attributes under which the rewrite turned CRLF into LF. None if it did not. */
export async function inferEndings(
  store: ObjectStore,
  difference: Difference,
  moves: readonly Move[],
): Promise<string[]> {
  const tried = new Map<string, number>();
  const converted = new Set<string>();
  for (const [old, now] of pairedChanges(difference)) {
    const after = new Map(now.map(({ path, to }) => [path, to]));
    for (const { path, to: before } of old) {
      const version = after.get(movedPath(path, moves));
      if (!before || !version || before.oid === version.oid) continue;
      const kind = (
        posix.extname(path) ? `*${escapePattern(posix.extname(path))}` : escapePattern(posix.basename(path))
      ).replace(/\s/g, '?');
      const samples = tried.get(kind) ?? 0;
      if (converted.has(kind) || samples >= samplesPerKind) continue;
      tried.set(kind, samples + 1);
      if (await wasConverted(store, before, version)) converted.add(kind);
    }
  }
  if (!converted.size) return [];
  const gained = await gainedLines(store, difference, '.gitattributes');
  return gained.some(convertsEndings) ? gained : Array.from(converted, (kind) => `${kind} text=auto`);
}

async function wasConverted(store: ObjectStore, old: Entry, now: Entry): Promise<boolean> {
  if (await lostItsCrlf(store, old, now)) return true;
  const hasCrlf = async ({ oid }: Entry): Promise<boolean> => (await store.blob(oid)).includes('\r\n');
  return (await differsInReplacedText(store, old, now)) && (await hasCrlf(old)) && !(await hasCrlf(now));
}

/** The authors whom the rewrite gave another name or address, in all their commits alike. */
export function inferCorrections({ old, fresh, twins }: Difference): Correction[] {
  const authors = new Map(fresh.map(({ oid, author }) => [oid, author]));
  const label = ({ name, email }: Identity): string => `${name} <${email}>`;
  const pairs = old.flatMap(({ oid, author }) => {
    const twin = twins.get(oid);
    const now = twin && authors.get(twin);
    return now ? { before: author, now } : [];
  });
  return [...groupBy(pairs, ({ before }) => label(before)).values()].flatMap((group) => {
    const { before, now } = sure(group[0], 'author');
    const isCorrected = label(before) !== label(now) && group.every((each) => label(each.now) === label(now));
    const correction = { oldName: before.name, oldEmail: before.email, name: now.name, email: now.email };
    return isCorrected && !/[<>\r\n\0]/.test(Object.values(correction).join('')) ? correction : [];
  });
}
