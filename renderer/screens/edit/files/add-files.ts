import { call } from '../../../state/engine/client';
import { base64Of } from '../../../state/engine/upload';
import { pickFiles } from '../../../state/pick';
import type { FileEdits } from './use-file-edits';

/** A file takes the place of the only one with its name, and otherwise goes beside the open file. */
function pathFor(name: string, paths: string[], open: string | undefined): string {
  const [only, second] = paths.filter((path) => `/${path}`.endsWith(`/${name}`));
  return only && !second ? only : (open?.slice(0, open.lastIndexOf('/') + 1) ?? '') + name;
}

/** Gives the path of the last file added. */
export async function addChosenFiles(
  edits: FileEdits,
  paths: string[],
  open: string | undefined,
): Promise<string | undefined> {
  let added: string | undefined;
  for (const file of await pickFiles('Add files to this commit')) {
    const { name, path } = await call('files.locate', { file });
    await edits.add((added = path ?? pathFor(name, paths, open)), { file });
  }
  return added;
}

export async function addDroppedFiles(
  edits: FileEdits,
  paths: string[],
  open: string | undefined,
  files: File[],
): Promise<string | undefined> {
  const cure = 'Use “Add files…”, or insert a commit from a folder.';
  let added: string | undefined;
  for (const file of files)
    await edits.add((added = pathFor(file.name, paths, open)), { base64: await base64Of(file, cure) });
  return added;
}
