import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import zlib, { gzipSync } from 'node:zlib';
import type { ObjectType, Oid } from './oid';

export interface NewObject {
  type: ObjectType;
  data: Buffer;
}

const typeCodes: Record<ObjectType, number> = { commit: 1, tree: 2, blob: 3, tag: 4 };
const leastCompressed = 4096;
const compressedAtOnce = 64;
const deflate = promisify(zlib.deflate);

/** Scratch objects live for minutes, so speed counts for more than size. Large ones are compressed off this thread. */
export function compress(data: Buffer): Buffer | Promise<Buffer> {
  return data.length < leastCompressed
    ? stored(data)
    : deflate(data, { level: 1, chunkSize: Math.min(data.length, 1 << 20) });
}

/** A zlib stream of one uncompressed block. For a commit or a tree, setting up zlib would cost more than the work. */
function stored(data: Buffer): Buffer {
  const stream = Buffer.allocUnsafe(data.length + 11);
  stream.set([0x78, 0x01, 0x01]);
  stream.writeUInt16LE(data.length, 3);
  stream.writeUInt16LE(data.length ^ 0xffff, 5);
  stream.set(data, 7);
  let [low, high] = [1, 0];
  for (let at = 0; at < data.length; at++) high += low += data[at] ?? 0;
  stream.writeUInt16BE(high % 65521, data.length + 7);
  stream.writeUInt16BE(low % 65521, data.length + 9);
  return stream;
}

/** Writes a pack without deltas, and its index. `git index-pack` would unpack and hash it all again to learn the ids. */
export async function writePack(folder: string, objects: [Oid, NewObject][], algorithm: string): Promise<void> {
  const partial = join(folder, 'partial');
  const file = openSync(partial, 'w');
  const hash = createHash(algorithm);
  const entries: { oid: Oid; offset: number; crc: number }[] = [];
  let offset = 0;
  const append = (parts: Buffer[]): void => {
    const bytes = Buffer.concat(parts);
    hash.update(bytes);
    writeFileSync(file, bytes);
    offset += bytes.length;
  };
  let checksum: Buffer;
  try {
    append([Buffer.from('PACK'), words([2, objects.length])]);
    for (let at = 0; at < objects.length; at += compressedAtOnce) {
      const batch = objects.slice(at, at + compressedAtOnce);
      const packed = await Promise.all(
        batch.map(async ([oid, object]) => ({
          oid,
          bytes: Buffer.concat([objectHeader(object), await compress(object.data)]),
        })),
      );
      let position = offset;
      for (const { oid, bytes } of packed) {
        entries.push({ oid, offset: position, crc: crc32(bytes) });
        position += bytes.length;
      }
      append(packed.map(({ bytes }) => bytes));
    }
    writeFileSync(file, (checksum = hash.digest()));
  } finally {
    closeSync(file);
  }
  const name = join(folder, `pack-${checksum.toString('hex')}`);
  if (existsSync(`${name}.idx`)) return;
  renameSync(partial, `${name}.pack`);
  // Git sees a pack once its index is there, so that comes last, and whole.
  writeFileSync(partial, formatIndex(entries, checksum, algorithm));
  renameSync(partial, `${name}.idx`);
}

/** Version 2, as gitformat-pack(5) describes it. */
function formatIndex(
  entries: { oid: Oid; offset: number; crc: number }[],
  packChecksum: Buffer,
  algorithm: string,
): Buffer {
  entries.sort((a, b) => (a.oid < b.oid ? -1 : 1));
  const starting = Array<number>(256).fill(0);
  for (const first of entries.map(({ oid }) => parseInt(oid.slice(0, 2), 16)))
    starting[first] = (starting[first] ?? 0) + 1;
  let total = 0;
  const far: number[] = [];
  const offsets = entries.map(({ offset }) => (offset < 2 ** 31 ? offset : 2 ** 31 + far.push(offset) - 1));
  const body = Buffer.concat([
    words([0xff744f63, 2, ...starting.map((count) => (total += count))]),
    Buffer.from(entries.map(({ oid }) => oid).join(''), 'hex'),
    words(entries.map(({ crc }) => crc)),
    words(offsets),
    words(far.flatMap((offset) => [Math.floor(offset / 2 ** 32), offset % 2 ** 32])),
    packChecksum,
  ]);
  return Buffer.concat([body, createHash(algorithm).update(body).digest()]);
}

function words(values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(4 * values.length);
  values.forEach((value, n) => bytes.writeUInt32BE(value, 4 * n));
  return bytes;
}

function crc32(data: Buffer): number {
  if ('crc32' in zlib) return zlib.crc32(data);
  // Node 18 has it only as the end of a gzip stream.
  const stream = gzipSync(data, { level: 0 });
  return stream.readUInt32LE(stream.length - 8);
}

function objectHeader({ type, data }: NewObject): Buffer {
  const bytes = [(typeCodes[type] << 4) | (data.length % 16)];
  for (let rest = Math.floor(data.length / 16); rest > 0; rest = Math.floor(rest / 128)) bytes.push(rest % 128);
  return Buffer.from(bytes.map((byte, n) => (n < bytes.length - 1 ? byte | 0x80 : byte)));
}
