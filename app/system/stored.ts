import { chmodSync, closeSync, fsyncSync, mkdirSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ZodType } from 'zod';
import { Refusal, systemCode } from '../model/refusals/refusal';
import { removeFile } from './remove';
import { renamePatiently } from './rename';
import { unicodeText } from './text/unicode';

/** A kind of JSON file that Respin stores. Every one carries a `version`. */
export interface StoredFormat<T> {
  what: string;
  version: number;
  schema: ZodType<T>;
  /** What to do about a damaged one. */
  cure: string;
  /** For files that people edit: a field that Respin does not know is a slip, and must not pass in silence. */
  exact?: true;
}

function unreadable({ what, cure }: StoredFormat<unknown>, file: string, fault: string): Refusal {
  return new Refusal('damaged-file', `The ${what} ${file} cannot be read: ${fault}.`, cure);
}

export function parseStored<T>(format: StoredFormat<T>, text: string, file: string): T {
  const { what, version, schema, exact } = format;
  const damaged = (fault: string): Refusal => unreadable(format, file, fault);
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw damaged(`it is not valid JSON (${error instanceof Error ? error.message : ''})`);
  }
  if (value && typeof value === 'object' && 'version' in value && Number(value.version) > version) {
    throw new Refusal(
      'newer-format',
      `The ${what} ${file} was written by a newer Respin.`,
      'Update Respin to open it.',
    );
  }
  const parsed = schema.safeParse(value);
  const unknown = parsed.success && exact && droppedField(value, parsed.data);
  if (unknown) throw damaged(`${unknown}: there is no such field`);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw damaged(`${issue?.path.join('.') || 'its content'}: ${issue?.message}`);
}

function droppedField(given: unknown, kept: unknown): string | null {
  if (!given || !kept || typeof given !== 'object' || typeof kept !== 'object') return null;
  for (const [key, value] of Object.entries(given)) {
    if (!(key in kept)) return key;
    const inner = droppedField(value, Reflect.get(kept, key));
    if (inner) return `${key}.${inner}`;
  }
  return null;
}

/** Null where there is no such file. */
export function readStored<T>(format: StoredFormat<T>, file: string): T | null {
  try {
    const text = unicodeText(readFileSync(file));
    if (text === null) throw unreadable(format, file, 'it was saved in another encoding than UTF-8');
    return parseStored(format, text, file);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return null;
    throw error;
  }
}

/** For what is not worth an error, such as a cache: whether a file must be left to the newer Respin that wrote it. */
export function isNewer(format: StoredFormat<unknown>, file: string): boolean {
  try {
    readStored(format, file);
    return false;
  } catch (error) {
    if (error instanceof Refusal) return error.code === 'newer-format';
    throw error;
  }
}

export function writeStored(file: string, value: { version: number }): void {
  writeDurably(file, `${JSON.stringify(value, null, 2)}\n`);
}

/** After a crash, a power cut or a full disk the file is either as it was or complete. It keeps its permissions. */
export function writeDurably(file: string, content: string | Buffer): void {
  mkdirSync(dirname(file), { recursive: true });
  const partial = `${file}.${process.pid}.partial`;
  try {
    const handle = openSync(partial, 'w');
    try {
      writeFileSync(handle, content);
      fsyncSync(handle);
    } finally {
      closeSync(handle);
    }
    const mode = statSync(file, { throwIfNoEntry: false })?.mode;
    if (mode !== undefined && mode !== statSync(partial).mode) chmodSync(partial, mode);
    renamePatiently(partial, file);
    syncFolder(dirname(file));
  } finally {
    removeFile(partial);
  }
}

/** Makes a rename outlast a power cut. Windows and some network drives have no such call. */
function syncFolder(folder: string): void {
  try {
    const handle = openSync(folder, 'r');
    try {
      fsyncSync(handle);
    } finally {
      closeSync(handle);
    }
  } catch (error) {
    if (!systemCode(error)) throw error;
  }
}
