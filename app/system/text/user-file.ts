import { createReadStream } from 'node:fs';
import { limits, megabytes, tooLarge } from '../../model/refusals/limits';
import { Refusal, systemCode } from '../../model/refusals/refusal';

/** Reads a text file that a person saved, whatever its byte-order mark, encoding and line endings. Lines end in LF. */
export async function readUserText(file: string, what: string): Promise<string> {
  // The tables of code pages are large, and most commands never need them.
  const { decodeText } = await import('./encoding');
  const decoded = decodeText(await readUserBytes(file, what));
  if (!decoded) throw new Refusal('bad-file', `The ${what} ${file} is not a text file.`, 'Save it as UTF-8 text.');
  return decoded.text.replace(/\r\n?/g, '\n');
}

export async function readUserBytes(file: string, what: string): Promise<Buffer> {
  try {
    // As a stream, because a pipe has no size to ask for.
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of createReadStream(file, { highWaterMark: 1 << 20 })) {
      if (!Buffer.isBuffer(chunk)) continue;
      chunks.push(chunk);
      if ((size += chunk.length) <= limits.givenFileBytes) continue;
      throw tooLarge(`The ${what} ${file} has more than ${megabytes(limits.givenFileBytes)}`, 'Check the path.');
    }
    return Buffer.concat(chunks);
  } catch (error) {
    const code = systemCode(error);
    if (!code) throw error;
    const cause = code === 'ENOENT' ? 'does not exist' : code === 'EISDIR' ? 'is a folder' : `cannot be read (${code})`;
    throw new Refusal('bad-file', `The ${what} ${file} ${cause}.`, 'Check the path, then try again.');
  }
}
