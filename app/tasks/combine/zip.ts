import { createWriteStream, mkdirSync, readdirSync, statSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Entry, openPromise, type ZipFile } from 'yauzl';
import { isSafePath } from '../../model/git/safe-path';
import type { CallContext } from '../../model/host/call';
import { Refusal } from '../../model/refusals/refusal';
import type { Copy } from '../../model/rules/schema';
import { grouped } from '../../model/text/show';
import { pathsOf } from './zip-names';

const mostGigabytes = 1;
const mostEntries = 100_000;

/** Unpacks a zip file into an empty folder. Gives the project's folder, which is its one top folder if it has only that. */
export async function unzip(
  file: string,
  into: string,
  today: Iterable<string>,
  call: CallContext,
): Promise<{ folder: string; leftOut: Copy['leftOut'] }> {
  const leftOut = new Map<string, string>();
  let zip: ZipFile | undefined;
  try {
    // yauzl refuses any entry that is larger than it claims.
    zip = await openPromise(file, { autoClose: false, decodeStrings: false });
    if (zip.entryCount > mostEntries) throw new Error(`it holds more than ${grouped(mostEntries)} files`);
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    const paths = pathsOf(entries, today);
    if (entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > mostGigabytes * 1e9)
      throw new Error(`it unpacks to more than ${mostGigabytes} GB`);

    for (const [done, entry] of entries.entries()) {
      call.progress?.({ doing: 'Unpacking', done, total: entries.length });
      const path = paths[done]?.replace(/^(\.\/)+/, '');
      if (!path || path.endsWith('/')) continue;
      const mode = entry.externalFileAttributes >>> 16;
      const names = path.split('/');
      const unsafe = names.findIndex((name) => !isSafePath(name));
      if (unsafe >= 0) leftOut.set(names.slice(0, unsafe + 1).join('/'), 'belongs to Git itself');
      else if (names[0] === '__MACOSX') leftOut.set('__MACOSX', 'added by macOS when zipping');
      // A later entry could write through it, to anywhere.
      else if ((mode & 0o170000) === 0o120000) leftOut.set(path, 'a symbolic link');
      else {
        const target = join(into, ...names);
        mkdirSync(dirname(target), { recursive: true });
        const output = { flags: 'wx', mode: mode & 0o100 ? 0o755 : 0o644 };
        await pipeline(await zip.openReadStreamPromise(entry), createWriteStream(target, output), {
          signal: call.signal,
        });
        utimesSync(target, entry.getLastModDate(), entry.getLastModDate());
      }
    }
  } catch (error) {
    if (call.signal?.aborted || !(error instanceof Error)) throw error;
    const cause = error.message.replace(/^(invalid relative|absolute) path:/, 'a path leads out of its folder:');
    const cure = 'If you trust it, unpack it yourself and choose the folder. Nothing was changed.';
    throw new Refusal('bad-zip', `${file} cannot be used as a zip file: ${cause}.`, cure);
  } finally {
    zip?.close();
  }
  const [only, ...others] = readdirSync(into);
  if (!only) throw new Refusal('bad-zip', `${file} holds no files.`, 'Choose a zip file of the project’s folder.');
  const folder = !others.length && statSync(join(into, only)).isDirectory() ? join(into, only) : into;
  return { folder, leftOut: Array.from(leftOut, ([path, why]) => ({ path, why })) };
}
