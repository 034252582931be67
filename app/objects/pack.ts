import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import type { ObjectType } from './oid';

export interface NewObject {
  type: ObjectType;
  data: Buffer;
}

const typeCodes: Record<ObjectType, number> = { commit: 1, tree: 2, blob: 3, tag: 4 };

/** Scratch objects live for minutes, so speed counts for more than size. */
export function compress(data: Buffer): Buffer {
  return deflateSync(data, { level: 1 });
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
