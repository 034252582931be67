import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { Refusal } from '../model/refusals/refusal';

/** Saves files under a folder that the user chose. If one would replace another, none is saved. */
export function saveNew(folder: string, files: readonly { name: string; data: Buffer }[]): void {
  if (!isAbsolute(folder)) throw new Refusal('bad-file', `${folder} is not a full path.`, 'Give the whole path.');
  const placed = files.map(({ name, data }) => ({ file: join(folder, name), data }));
  const seen = new Set<string>();
  const taken = placed.find(({ file }) => existsSync(file) || seen.size === seen.add(file).size);
  if (taken)
    throw new Refusal('file-exists', `${taken.file} exists already. Nothing was saved.`, 'Choose another folder.');
  for (const { file, data } of placed) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, data, { flag: 'wx' });
  }
}
