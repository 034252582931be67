// A zip file need not say how its names are spelled. macOS writes UTF-8 unmarked, and Explorer the computer's DOS code page.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { type Entry, getFileNameLowLevel, validateFileName } from 'yauzl';

const utf8Flag = 0x800;
const unicodePathField = 0x7075;

/** Each code page with the languages whose Windows uses it. The last is that of all others. */
const codePages: [codePage: string, locales: RegExp][] = [
  ['cp932', /^ja\b/],
  ['cp950', /^zh-(TW|HK|MO|Hant)/],
  ['cp936', /^zh\b/],
  ['cp949', /^ko\b/],
  ['cp866', /^(ru|uk|be|bg|kk)\b/],
  ['cp852', /^(pl|cs|sk|hu|sl|hr|ro)\b/],
  ['cp857', /^tr\b/],
  ['cp737', /^el\b/],
  ['cp850', /^/],
];

/** What a wrong code page makes of a name. */
function looksGarbled(name: string, codePage: string): boolean {
  if (/[\ufffd\u2500-\u25ff\uff61-\uff9f\p{Cc}]/u.test(name)) return true;
  if (codePage === 'cp850') return /[^\0-\x7f]{3}|[^\0-\x7f\p{L}°]|\p{Ll}(?![A-Z])\p{Lu}|([^\0-\x7f].){3}/u.test(name);
  return /[a-z][^\0-\x7f]{1,2}[a-z]/.test(name) && !/cp85[27]/.test(codePage);
}

/**
 * The code page of names that are not UTF-8: the one that gives names which the project has today, else this computer's.
 * Null if that makes nonsense of them.
 */
export function codePageOf(names: Buffer[], known: ReadonlySet<string>, locale: string): string | null {
  const read = (codePage: string): string[] => names.map((name) => iconv.decode(name, codePage));
  const isKnown = (part: string): boolean => /[^\0-\x7f]/.test(part) && known.has(part);
  const own = codePages.filter(([, locales]) => locales.test(locale)).slice(0, 1);
  const [proven] =
    [...own, ...codePages].find(([page]) => read(page).some((name) => name.split(/[\\/]/).some(isKnown))) ?? [];
  const [usual] = own.find(([page]) => !read(page).some((name) => looksGarbled(name, page))) ?? [];
  return proven ?? usual ?? null;
}

/** The entries' paths, for a zip file opened without `decodeStrings`. Throws at one that leads out of its folder. */
export function pathsOf(entries: Entry[], today: Iterable<string>): string[] {
  const isMarked = ({ generalPurposeBitFlag, extraFields }: Entry): boolean =>
    Boolean(generalPurposeBitFlag & utf8Flag) || extraFields.some(({ id }) => id === unicodePathField);
  const unmarked = entries.filter((entry) => !isMarked(entry)).map(({ fileNameRaw }) => fileNameRaw);
  const { locale } = Intl.DateTimeFormat().resolvedOptions();
  const encoding = unmarked.every((name) => isUtf8(name))
    ? 'utf8'
    : codePageOf(unmarked, new Set([...today].flatMap((path) => path.split('/'))), locale);
  if (!encoding) throw new Error('its names are in another computer’s code page, and it does not say which');

  return entries.map((entry) => {
    const path = isMarked(entry)
      ? getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false)
      : iconv.decode(entry.fileNameRaw, encoding).replaceAll('\\', '/');
    const fault = validateFileName(path);
    if (fault) throw new Error(fault);
    return path;
  });
}
