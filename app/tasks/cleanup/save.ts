import { existsSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ObjectStore } from '../../git/objects/store';
import type { Config } from '../../git/repository/config';
import { signsCommits } from '../../git/signing/settings';
import type { TaggedImage } from '../../model/cleanup/types';
import type { Oid } from '../../model/git/oid';
import { Refusal, systemCode } from '../../model/refusals/refusal';
import { advice, type Warning } from '../../model/refusals/warning';
import { show } from '../../model/text/show';
import { saveNew } from '../../system/save-new';

/** Writes each image to `folder/TAG/its path`, and never over another file. */
export async function saveImages(store: ObjectStore, images: readonly TaggedImage[], folder: string): Promise<void> {
  const safe = (name: string): string => show(name).replace(/[<>:"/\\|?*]|^\.+$/g, '_');
  const files = await Promise.all(
    images.map(async ({ tag, path, blob }) => ({
      name: join(safe(tag), ...path.split('/').map(safe)),
      data: await store.blob(blob),
    })),
  );
  const isSaved = ({ name, data }: (typeof files)[number]): boolean =>
    existsSync(join(folder, name)) && readFileSync(join(folder, name)).equals(data);
  saveNew(
    folder,
    files.filter((file) => !isSaved(file)),
  );
}

/** Old and new commit ids, a pair a line, as `git filter-repo` writes them. A dropped commit has zeros. */
export async function saveIdMap(file: string, pairs: readonly (readonly [Oid, Oid | null])[]): Promise<void> {
  const lines = pairs.map(([old, now]) => `${old} ${now ?? '0'.repeat(old.length)}\n`);
  try {
    await writeFile(file, `old new\n${lines.join('')}`);
  } catch (error) {
    const code = systemCode(error);
    if (code !== 'ENOENT' && code !== 'EISDIR') throw error;
    const cause = code === 'EISDIR' ? 'it is a folder' : 'its folder does not exist';
    throw new Refusal(
      'bad-file',
      `The id map cannot be saved as ${file}: ${cause}.`,
      'Check the path, then try again.',
    );
  }
}

/** Why ids that are saved before Apply will not be the final ones, if so. */
export function idsAreProvisional(config: Config): Warning[] {
  const message =
    'Commits are signed at Apply, which gives them other ids than this list has. Save it from the Timeline afterwards.';
  return signsCommits(config) ? [advice('ids-before-signing', message)] : [];
}
