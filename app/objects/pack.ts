import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import type { ObjectType } from './oid';

export interface NewObject {
  type: ObjectType;
  data: Buffer;
}

const typeCodes: Record<ObjectType, number> = { commit: 1, tree: 2, blob: 3, tag: 4 };
const leastCompressed = 4096;

/** Scratch objects live for minutes, so speed counts for more than size. */
export function compress(data: Buffer): Buffer {
  return data.length < leastCompressed ? stored(data) : deflateSync(data, { level: 1 });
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

/** A pack without deltas, as `git index-pack` reads it. */
export function formatPack(objects: NewObject[], algorithm: string): Buffer {
  const header = Buffer.from('PACK\0\0\0\x02\0\0\0\0', 'latin1');
  header.writeUInt32BE(objects.length, 8);
  const parts = [header, ...objects.flatMap((object) => [objectHeader(object), compress(object.data)])];
  const hash = createHash(algorithm);
  for (const part of parts) hash.update(part);
  return Buffer.concat([...parts, hash.digest()]);
}

function objectHeader({ type, data }: NewObject): Buffer {
  const bytes = [(typeCodes[type] << 4) | (data.length % 16)];
  for (let rest = Math.floor(data.length / 16); rest > 0; rest = Math.floor(rest / 128)) bytes.push(rest % 128);
  return Buffer.from(bytes.map((byte, n) => (n < bytes.length - 1 ? byte | 0x80 : byte)));
}
