import { promisify } from 'node:util';
import { isMainThread } from 'node:worker_threads';
import zlib from 'node:zlib';

const leastCompressed = 4096;
const deflate = promisify(zlib.deflate);

/**
 * A zlib stream. Speed counts for more than size, since `git gc` packs afresh. The main thread has large data compressed
 * elsewhere; a worker has nothing better to do.
 */
export function compress(data: Buffer): Buffer | Promise<Buffer> {
  if (data.length < leastCompressed) return stored(data);
  const options = { level: 1, memLevel: 6, windowBits: 13, chunkSize: Math.min(data.length >> 1, 1 << 20) };
  return isMainThread ? deflate(data, options) : zlib.deflateSync(data, options);
}

/** One uncompressed block. For a commit or a tree, setting up zlib would cost more than the work. */
function stored(data: Buffer): Buffer {
  const stream = Buffer.allocUnsafe(data.length + 11);
  stream.set([0x78, 0x01, 0x01]);
  stream.writeUInt16LE(data.length, 3);
  stream.writeUInt16LE(data.length ^ 0xffff, 5);
  stream.set(data, 7);
  stream.writeUInt32BE(adler32(data), data.length + 7);
  return stream;
}

/** Four bytes a turn, and in small integers throughout, which keeps it quick before it has been optimised. */
function adler32(data: Buffer): number {
  let [low, high, at] = [1, 0, 0];
  while (at < data.length) {
    const end = Math.min(data.length, at + 2000);
    for (; at + 4 <= end; at += 4) {
      high += (low += data[at] ?? 0) + (low += data[at + 1] ?? 0);
      high += (low += data[at + 2] ?? 0) + (low += data[at + 3] ?? 0);
    }
    for (; at < end; at++) high += low += data[at] ?? 0;
    [low, high] = [low % 65521, high % 65521];
  }
  return high * 65536 + low;
}
