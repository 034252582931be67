import type { Fields } from './route-fields';

/** One `path: kind kind` a line. */
export function parseFields(text: string): Fields {
  const lines = text.split(/\r?\n/).filter((line) => line && !line.startsWith('#'));
  return Object.fromEntries(lines.map((line) => line.split(': ')).map(([path, kinds]) => [path, kinds.split(' | ')]));
}

const typeOf = (kind: string): string => (kind.startsWith('"') ? 'string' : kind);
const parentOf = (path: string): string => path.replace(/(\.[^.]+|\[\])$/, '');

/** What would break a program that was written against `released`. Additions do not. */
export function breaks(released: Fields, now: Fields): string[] {
  const found: string[] = [];
  for (const [path, old] of Object.entries(released)) {
    const kinds = now[path];
    if (!kinds) {
      found.push(`${path} is gone`);
      continue;
    }
    const isSent = path.includes(' params');
    const lost = old.filter((kind) => !kinds.includes(kind) && !kinds.includes(typeOf(kind)));
    // A result may stop being null or absent, and a new alternative beside the old ones may lack its field.
    const missed = isSent ? lost : lost.filter((kind) => kind.startsWith('"'));
    const strange = kinds.filter((kind) => kind !== 'absent' && !old.map(typeOf).includes(typeOf(kind)));
    if (missed.length) found.push(`${path} can no longer be ${missed.join(', ')}`);
    else if (!isSent && strange.length) found.push(`${path} can now be ${strange.join(', ')}`);
  }
  for (const [path, kinds] of Object.entries(now)) {
    const isNewField = !released[path] && released[parentOf(path)]?.includes('object') && !path.endsWith('[]');
    if (isNewField && path.includes(' params') && !kinds.includes('absent')) found.push(`${path} is now required`);
  }
  return found;
}
