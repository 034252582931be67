import { isSafePath } from '../../model/git/safe-path';
import { Refusal } from '../../model/refusals/refusal';
import { shortRef, show } from '../../model/text/show';
import { fromRaw } from '../../system/text/raw';

const cure = 'Rename or remove it in the plan, or edit this branch without checking it out. Nothing was changed.';
const device = /^(con|prn|aux|nul|com[1-9]|lpt[1-9]|conin\$|conout\$) *(\..*)?$/is;

/** Why this system cannot hold a file at a path, if it cannot. */
export function nameFault(path: string, platform: NodeJS.Platform = process.platform): string | null {
  for (const name of path.split('/')) {
    if ((platform === 'linux' ? fromRaw(name) : name).length > 255) return 'has a name of over 255 characters';
    if (platform !== 'linux' && /\p{Cs}/u.test(name)) return 'has a name that is not Unicode';
    if (platform !== 'win32') continue;
    if (device.test(name)) return `has the name "${name}", which Windows keeps for a device`;
    // eslint-disable-next-line no-control-regex -- Windows forbids them
    if (/[<>:"\\|?*\x00-\x1f]|[. ]$/.test(name)) return 'has a character that Windows does not allow there';
  }
  return null;
}

export function requireInsideCheckout(paths: readonly string[]): void {
  const unsafe = paths.find((path) => !isSafePath(path));
  if (unsafe === undefined) return;
  throw new Refusal('unsafe-path', `The path ${show(unsafe)} would lead outside the project's own files.`, cure);
}

/** `added` must all fit on this disk, beside the paths that stay. */
export function requireRoomFor(added: readonly string[], staying: readonly string[], ignoresCase: boolean): void {
  for (const path of added) {
    const fault = nameFault(path);
    if (fault) throw new Refusal('bad-name', `The file ${show(path)} ${fault}.`, cure);
  }
  const twins = ignoresCase && findTwins(added, staying);
  if (!twins) return;
  const message = `The files ${twins.map(show).join(' and ')} differ only in letter case, and this disk cannot hold both.`;
  throw new Refusal('bad-name', message, cure);
}

/** Git stores a moved ref as a file, which on such a disk would then answer to both names. */
export function requireDistinctRefs(moved: readonly string[], all: readonly string[]): void {
  const twins = findTwins(moved, all);
  if (!twins) return;
  throw new Refusal(
    'bad-name',
    `${twins.map(shortRef).join(' and ')} differ only in letter case, and on this disk moving one would move both.`,
    'Rename or delete one of them first. Nothing was changed.',
  );
}

function findTwins(names: readonly string[], others: readonly string[]): [string, string] | null {
  const byFolded = new Map(names.map((name) => [name.toLowerCase(), name]));
  for (const name of byFolded.size ? [...names, ...others] : []) {
    const twin = byFolded.get(name.toLowerCase());
    if (twin !== undefined && twin !== name) return [name, twin];
  }
  return null;
}
