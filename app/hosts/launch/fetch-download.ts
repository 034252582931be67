// Electron and Git come from GitHub, which many company networks forbid. Respin runs without either, so a failure is
// told once and not tried again for a while.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import { withoutSecrets } from '../../git/repository/network';
import { systemCode } from '../../model/refusals/refusal';
import type { Download } from '../../system/downloads';
import { removeFile, removeFolder } from '../../system/remove';
import { renamePatiently } from '../../system/rename';
import { readArchive } from './read-archive';
import { unpackTarGz, unpackZip } from './unpack';

const dayMs = 24 * 60 * 60 * 1000;
const partial = 'partial-';

function isYounger(path: string, ms: number): boolean {
  return Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) < ms;
}

/** Gives the SHA-256 of what arrived. */
async function save(source: AsyncIterable<Uint8Array>, file: string): Promise<string> {
  const hash = createHash('sha256');
  const output = await open(file, 'w');
  try {
    for await (const chunk of source) {
      hash.update(chunk);
      await output.appendFile(chunk);
    }
  } finally {
    await output.close();
  }
  return hash.digest('hex');
}

async function install({ archive, folder }: Download, mirror: string | undefined): Promise<void> {
  if (!archive) throw new Error('there is none for this system');
  const parent = dirname(folder);
  // Left by Ctrl+C. A young one may be another Respin's.
  for (const name of readdirSync(parent)) {
    if (name.startsWith(partial) && !isYounger(join(parent, name), dayMs)) removeFolder(join(parent, name));
  }
  const work = mkdtempSync(join(parent, partial));
  try {
    const name = posix.basename(archive.url);
    const [file, unpacked] = [join(work, name), join(work, 'unpacked')];
    const sha256 = await save(readArchive(archive.url, mirror), file);
    if (sha256 !== archive.sha256) throw new Error('what arrived has the wrong checksum');
    await (name.endsWith('.zip') ? unpackZip : unpackTarGz)(file, unpacked);
    if (!existsSync(folder)) renamePatiently(unpacked, folder);
  } finally {
    removeFolder(work);
  }
}

function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof URIError || systemCode(error) === 'ERR_INVALID_URL')
    return 'the address of the mirror or the proxy is not valid; in a password, write # as %23, / as %2F, ? as %3F and % as %25';
  const cause = (error.cause ? causeOf(error.cause) : '') || withoutSecrets(error.message);
  const isUntrusted = /CERT_IN_CHAIN|ISSUER_CERT|SELF_SIGNED|LEAF_SIGNATURE/.test(systemCode(error) ?? '');
  return isUntrusted ? `${cause}; NODE_EXTRA_CA_CERTS can name your company's certificate` : cause;
}

/** Gives whether it is there now, and never fails. With `retry`, a recent failure does not count. */
export async function fetchDownload(download: Download, retry = false): Promise<boolean> {
  const { name, folder, instead } = download;
  const source = process.env.RESPIN_DOWNLOADS;
  const failed = `${folder}.failed`;
  if (existsSync(folder)) return true;
  if (source === 'off' || (!retry && isYounger(failed, 7 * dayMs))) return false;

  console.error(`Downloading ${name}. This happens once.`);
  try {
    mkdirSync(dirname(folder), { recursive: true });
    await install(download, source).catch((error: unknown) => {
      writeFileSync(failed, `${causeOf(error)}\n`);
      throw error;
    });
    removeFile(failed);
    return true;
  } catch (error) {
    console.error(`${name} could not be downloaded (${causeOf(error)}), so ${instead}. "respin setup" tries again.`);
    return false;
  }
}
