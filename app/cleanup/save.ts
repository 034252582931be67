import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import type { ObjectStore } from '../objects/store';
import { Refusal, systemCode } from '../refusal';
import { show } from '../text/show';
import type { TaggedImage } from './types';

/** Writes each image to `folder/TAG/its path`, and never over another file. */
export async function saveImages(store: ObjectStore, images: readonly TaggedImage[], folder: string): Promise<void> {
  if (!isAbsolute(folder)) throw new Refusal('bad-file', `${folder} is not a full path.`, 'Give the whole path.');
  const safe = (name: string): string => show(name).replace(/[<>:"/\\|?*]|^\.+$/g, '_');
  const files = await Promise.all(
    images.map(async ({ tag, path, blob }) => ({
      file: join(folder, safe(tag), ...path.split('/').map(safe)),
      data: await store.blob(blob),
    })),
  );
  const taken = files.find(({ file, data }) => existsSync(file) && !readFileSync(file).equals(data));
  if (taken)
    throw new Refusal('file-exists', `${taken.file} exists already. Nothing was saved.`, 'Choose another folder.');
  for (const { file, data } of files) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, data);
  }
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
