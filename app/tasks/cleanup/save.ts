import { existsSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ObjectStore } from '../../git/objects/store';
import type { TaggedImage } from '../../model/cleanup/types';
import { Refusal, systemCode } from '../../model/refusals/refusal';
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

export async function saveIdMap(file: string, text: string): Promise<void> {
  try {
    await writeFile(file, text);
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
