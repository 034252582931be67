import { readFile } from 'node:fs/promises';
import { Refusal, systemCode } from '../refusal';
import { decodeText } from './encoding';

/** Reads a text file that a person saved, whatever its byte-order mark, encoding and line endings. Lines end in LF. */
export async function readUserText(file: string, what: string): Promise<string> {
  const decoded = decodeText(await readUserBytes(file, what));
  if (!decoded) throw new Refusal('bad-file', `The ${what} ${file} is not a text file.`, 'Save it as UTF-8 text.');
  return decoded.text.replace(/\r\n?/g, '\n');
}

export async function readUserBytes(file: string, what: string): Promise<Buffer> {
  try {
    return await readFile(file);
  } catch (error) {
    const code = systemCode(error);
    if (!code) throw error;
    const cause = code === 'ENOENT' ? 'does not exist' : code === 'EISDIR' ? 'is a folder' : `cannot be read (${code})`;
    throw new Refusal('bad-file', `The ${what} ${file} ${cause}.`, 'Check the path, then try again.');
  }
}
