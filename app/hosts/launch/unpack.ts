// Only for archives whose checksum is known: these keep their links and modes, and their paths are taken on trust.
import { createReadStream, createWriteStream } from 'node:fs';
import { link, mkdir, symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { extract } from 'tar-stream';
import { openPromise } from 'yauzl';

async function placeFor(folder: string, name: string): Promise<string> {
  const path = join(folder, name);
  await mkdir(dirname(path), { recursive: true });
  return path;
}

export async function unpackZip(file: string, into: string): Promise<void> {
  const zip = await openPromise(file, { autoClose: false });
  try {
    for await (const entry of zip.eachEntry()) {
      const path = await placeFor(into, entry.fileName);
      const mode = entry.externalFileAttributes >>> 16;
      if (entry.fileName.endsWith('/')) await mkdir(path, { recursive: true });
      else if ((mode & 0o170000) === 0o120000) await symlink(await text(await zip.openReadStreamPromise(entry)), path);
      else
        await pipeline(
          await zip.openReadStreamPromise(entry),
          createWriteStream(path, { mode: (mode & 0o755) | 0o644 }),
        );
    }
  } finally {
    zip.close();
  }
}

export async function unpackTarGz(file: string, into: string): Promise<void> {
  const entries = extract();
  async function write(): Promise<void> {
    for await (const entry of entries) {
      const { name, type, mode, linkname } = entry.header;
      const path = await placeFor(into, name);
      if (type === 'directory') await mkdir(path, { recursive: true });
      else if (type === 'symlink') await symlink(linkname, path);
      else if (type === 'link') await link(join(into, linkname), path);
      else await pipeline(entry, createWriteStream(path, { mode }));
    }
  }
  await Promise.all([write(), pipeline(createReadStream(file), createGunzip(), entries)]);
}
