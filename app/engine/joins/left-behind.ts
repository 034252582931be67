import { existsSync } from 'node:fs';
import { lfsFile } from '../../git/repository/lfs';
import { advice, type Warning } from '../../model/refusals/warning';
import type { Older } from '../../model/rules/schema';
import { count } from '../../model/text/show';

const messages = {
  grafts: (name: string) =>
    `${name} has commits that are attached with "git replace" or info/grafts, and those stay behind. To bring them, make the graft real there first.`,
  notes: (name: string) => `${name} has notes, and those stay behind there.`,
};

/** What the older repository has, besides its commits and tags, that does not come along. */
export function leftBehindWarnings({ name, leftBehind = [], lfs }: Older): Warning[] {
  const warnings = leftBehind.map((what) => advice(`${what}-not-spliced`, messages[what](name)));
  const missing = lfs?.ids.filter((id) => !lfs.folder || !existsSync(lfsFile(lfs.folder, id))) ?? [];
  const message = `The content of ${count(missing.length, 'file')} that ${name} keeps in Git LFS is not on this computer, so old commits will lack it. Run "git lfs fetch --all" in a clone of it, then splice that.`;
  return missing.length ? [...warnings, advice('lfs-not-spliced', message)] : warnings;
}
