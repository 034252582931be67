import { appendFile, mkdir, readdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Git } from '../../git/run/git';
import { Refusal, systemCode } from '../../model/refusals/refusal';
import { importStream } from './import-stream';
import { benchEngineer } from './story';

async function refuseIfTaken(folder: string): Promise<void> {
  const cure = 'Name a new or empty folder for the sample project.';
  const entries = await readdir(folder).catch((error: unknown) => {
    if (systemCode(error) === 'ENOENT') return [];
    if (systemCode(error) !== 'ENOTDIR') throw error;
    throw new Refusal('not-a-folder', `${folder} cannot be a folder: a file is in the way.`, cure);
  });
  if (entries.length > 0) throw new Refusal('folder-not-empty', `${folder} already has files in it.`, cure);
}

/** Writes the sample project, with the same commit ids everywhere, into a new or empty folder. */
export async function writeSample(dir: string): Promise<void> {
  const folder = resolve(dir);
  await refuseIfTaken(folder);
  const git = await Git.at(folder);
  const created = await mkdir(folder, { recursive: true });
  try {
    await git.run(['init', '--quiet', '--initial-branch=master', '--object-format=sha1']);
    await git.run(['fast-import', '--quiet'], { input: importStream() });
    await git.run(['read-tree', '--reset', '-u', 'HEAD']);
    // In here the user plays the author, who has no signing key. Someone new to Git can then apply a plan straight away.
    const { name, email } = benchEngineer;
    const settings = `[user]\n\tname = ${name}\n\temail = ${email}\n[commit]\n\tgpgSign = false\n[tag]\n\tgpgSign = false\n`;
    await appendFile(join(folder, '.git', 'config'), settings);
  } catch (error) {
    // The folder was empty, so all that is in it is ours.
    const written = created ? [folder] : (await readdir(folder)).map((name) => join(folder, name));
    await Promise.all(written.map((path) => rm(path, { recursive: true, force: true })));
    throw error;
  }
}
