import native, { type PlatformPath } from 'node:path';

/**
 * What `git checkout-index --prefix`, run in `workTree`, takes for `folder`. Null where it takes nothing: it makes each
 * leading folder in turn, and dies at the `//server` of a network path. Git spells a mapped drive that way too.
 */
export function checkoutPrefix(workTree: string, folder: string, system: PlatformPath = native): string | null {
  const spelled = (path: string): string => `${path.split(system.sep).join('/')}/`;
  const relative = system.relative(workTree, folder);
  if (!system.isAbsolute(relative) && relative.split(system.sep)[0] !== '..') return spelled(relative);
  const absolute = spelled(system.normalize(folder));
  return absolute.startsWith('//') ? null : absolute;
}
