import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { ObjectStore } from '../../git/objects/store';
import { Git } from '../../git/run/git';
import { filesOf } from '../../model/conflict/choices';
import type { Conflict } from '../../model/conflict/conflict';
import type { Answer } from '../../model/conflict/schema';
import { type Entry, modes, type Oid } from '../../model/git/oid';
import type { ToolOf } from '../../model/host/tool';
import { sure } from '../../model/refusals/refusal';
import { homeFolder } from '../../system/home';
import { writeDurably } from '../../system/stored';
import { readUserBytes } from '../../system/text/user-file';
import { changedOnDisk } from '../under-way/resolve';

/** The editor works on blobs, so a merge tool that is started outside any repository borrows an empty one. */
export async function spareRepository(): Promise<string> {
  const folder = join(homeFolder(), 'spare-repository');
  mkdirSync(folder, { recursive: true });
  await (await Git.at(folder)).run(['init', '-q', '--bare', '--template=']);
  return folder;
}

export async function readToolFiles(
  store: ObjectStore,
  tool: ToolOf<'mergetool'>,
): Promise<{ conflict: Conflict; disk: Oid | null }> {
  const read = async (file: string): Promise<Entry> => ({
    mode: modes.file,
    oid: store.write('blob', await readUserBytes(file, 'file')),
  });
  const [placed, applied] = [await read(tool.placed), await read(tool.applied)];
  const base = existsSync(tool.base) ? await read(tool.base) : null;
  const merged = existsSync(tool.merged) ? await read(tool.merged) : null;
  // An MPLAB X project is known by its folder.
  const path = `${basename(dirname(tool.merged)) === 'nbproject' ? 'nbproject/' : ''}${basename(tool.merged)}`;
  const conflict: Conflict = {
    key: path,
    kind: 'content',
    path,
    files: [{ path, base, placed, applied }],
    setAside: [],
  };
  return { conflict, disk: merged?.oid ?? null };
}

export async function writeMerged(
  store: ObjectStore,
  tool: ToolOf<'mergetool'>,
  answer: Answer,
  seen: Oid | null,
): Promise<void> {
  const { conflict, disk } = await readToolFiles(store, tool);
  if (disk !== seen) throw changedOnDisk(tool.merged);
  const merged = await store.blob(sure(filesOf(conflict, answer)[0]?.entry, 'merged file').oid);
  // The file may hold conflicts that were settled by hand, so it is never cut short.
  writeDurably(disk ? realpathSync(tool.merged) : tool.merged, merged);
}
