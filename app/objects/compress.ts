import { promisify } from 'node:util';
import zlib from 'node:zlib';

const leastCompressed = 4096;
const deflate = promisify(zlib.deflate);

/** A zlib stream. Speed counts for more than size, since `git gc` packs afresh. Large data is compressed off this thread. */
export function compress(data: Buffer): Buffer | Promise<Buffer> {
  return data.length < leastCompressed
    ? stored(data)
    : deflate(data, { level: 1, memLevel: 6, windowBits: 13, chunkSize: Math.min(data.length >> 1, 1 << 20) });
}

/** One uncompressed block. For a commit or a tree, setting up zlib would cost more than the work. */
function stored(data: Buffer): Buffer {
  const stream = Buffer.allocUnsafe(data.length + 11);
  stream.set([0x78, 0x01, 0x01]);
  stream.writeUInt16LE(data.length, 3);
  stream.writeUInt16LE(data.length ^ 0xffff, 5);
  stream.set(data, 7);
  let low = 1;
  let high = 0;
  for (let at = 0; at < data.length; at++) high += low += data[at] ?? 0;
  stream.writeUInt16BE(high % 65521, data.length + 7);
  stream.writeUInt16BE(low % 65521, data.length + 9);
  return stream;
}
