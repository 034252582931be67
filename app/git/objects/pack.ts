import { createHash, randomUUID } from 'node:crypto';
import { closeSync, existsSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import zlib, { gzipSync } from 'node:zlib';
import type { ObjectType, Oid } from '../../model/git/oid';
import { sure } from '../../model/refusals/refusal';
import { renamePatiently } from '../../system/rename';
import { compress } from './compress';
import { deltaOf } from './delta';

export interface NewObject {
  type: ObjectType;
  data: Buffer;
  /** Objects of one group are versions of one file, and are stored as differences from each other. */
  deltaGroup?: string | undefined;
}

/** What a pack holds for an object: the object itself, or a delta and the object that it applies to. */
interface Stored {
  oid: Oid;
  code: number;
  data: Buffer;
  base?: Oid;
}

interface IndexEntry {
  oid: Oid;
  offset: number;
  crc: number;
}

const headerLength = 12;
const typeCodes = { commit: 1, tree: 2, blob: 3, tag: 4, delta: 7 };
const compressedAtOnce = 256;
const leastForDelta = 1024;
/** Git's own default. A longer chain makes reading slow. */
const longestChain = 50;

/** A pack and its index. `git index-pack` would unpack and hash it all again to learn the ids. */
export class PackDraft {
  /** In bytes, so far. */
  size = headerLength;
  private readonly parts: Buffer[] = [];
  private readonly entries: IndexEntry[] = [];

  constructor(private readonly algorithm: string) {}

  /** They may become deltas of each other. No object may be added twice. */
  async add(objects: readonly [Oid, NewObject][], toStored = deltifier()): Promise<void> {
    for (let at = 0; at < objects.length; at += compressedAtOnce) {
      const batch = objects.slice(at, at + compressedAtOnce).map(toStored);
      const bodies = await Promise.all(batch.map(({ data }) => compress(data)));
      const parts = batch.map((stored, n) => {
        const bytes = withHeader(stored, sure(bodies[n], 'compressed object'));
        this.entries.push({ oid: stored.oid, offset: this.size, crc: crc32(bytes) });
        this.size += bytes.length;
        return bytes;
      });
      this.parts.push(Buffer.concat(parts));
    }
  }

  saveIn(folder: string): void {
    const { entries, algorithm } = this;
    // Several threads can be writing there.
    const partial = join(folder, `partial-${randomUUID()}`);
    const hash = createHash(algorithm);
    const parts = [Buffer.from('PACK'), words([2, entries.length]), ...this.parts];
    for (const part of parts) hash.update(part);
    const checksum = hash.digest();
    const name = join(folder, `pack-${checksum.toString('hex')}`);
    if (!entries.length || existsSync(`${name}.idx`)) return;
    const file = openSync(partial, 'w');
    try {
      for (const part of [...parts, checksum]) writeFileSync(file, part);
    } finally {
      closeSync(file);
    }
    renamePatiently(partial, `${name}.pack`);
    // Git sees a pack once its index is there, so that comes last, and whole.
    writeFileSync(partial, formatIndex(entries, checksum, algorithm));
    renamePatiently(partial, `${name}.idx`);
  }
}

/** Version 2, as gitformat-pack(5) describes it. */
function formatIndex(entries: IndexEntry[], packChecksum: Buffer, algorithm: string): Buffer {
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

function withHeader({ code, data, base }: Stored, body: Buffer): Buffer {
  const bytes = Buffer.allocUnsafe(10 + (base?.length ?? 0) + body.length);
  let at = 0;
  let byte = (code << 4) | (data.length % 16);
  for (let rest = Math.floor(data.length / 16); rest > 0; rest = Math.floor(rest / 128)) {
    bytes[at++] = byte | 0x80;
    byte = rest % 128;
  }
  bytes[at++] = byte;
  if (base) at += bytes.write(base, at, 'hex');
  bytes.set(body, at);
  return bytes.subarray(0, at + body.length);
}

/** Gives a function that turns each object, in turn, into a delta against the last of its group where that pays. */
export function deltifier(): (object: [Oid, NewObject]) => Stored {
  const latest = new Map<string, { oid: Oid; data: Buffer; depth: number }>();
  return ([oid, { type, data, deltaGroup }]) => {
    const whole = { oid, code: typeCodes[type], data };
    if (deltaGroup === undefined || data.length < leastForDelta) return whole;
    const base = latest.get(type + deltaGroup);
    const delta = base && base.depth < longestChain && deltaOf(base.data, data);
    latest.set(type + deltaGroup, { oid, data, depth: delta ? base.depth + 1 : 0 });
    return delta ? { oid, code: typeCodes.delta, data: delta, base: base.oid } : whole;
  };
}
