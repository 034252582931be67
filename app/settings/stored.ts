import {
  chmodSync,
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import type { ZodType } from 'zod';
import { Refusal, systemCode } from '../refusal';

/** A kind of JSON file that Respin stores. Every one carries a `version`. */
export interface StoredFormat<T> {
  what: string;
  version: number;
  schema: ZodType<T>;
  /** What to do about a damaged one. */
  cure: string;
}

export function parseStored<T>({ what, version, schema, cure }: StoredFormat<T>, text: string, file: string): T {
  const damaged = (fault: string): Refusal =>
    new Refusal('damaged-file', `The ${what} ${file} cannot be read: ${fault}.`, cure);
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
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw damaged(`${issue?.path.join('.') || 'its content'}: ${issue?.message}`);
}

/** Null where there is no such file. */
export function readStored<T>(format: StoredFormat<T>, file: string): T | null {
  try {
    return parseStored(format, textOf(readFileSync(file)), file);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return null;
    throw error;
  }
}

/** PowerShell saves a file that it has edited as UTF-16. */
function textOf(bytes: Buffer): string {
  return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8');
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
    renameSync(partial, file);
    syncFolder(dirname(file));
  } finally {
    rmSync(partial, { force: true });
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
