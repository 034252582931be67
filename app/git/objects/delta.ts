// Git's delta format, as gitformat-pack(5) describes it.

/** Long enough that a match is seldom chance. */
const probeLength = 48;
const longestCopy = 0xffff;
const longestInsert = 127;
/** How many times its own length a base may be searched through. */
const mostSearches = 12;

/**
 * Instructions that make `target` out of `base`. Null where the two have too little in common. Finding the few places
 * where two versions of a source file differ is many times quicker than compressing one of them.
 */
export function deltaOf(base: Buffer, target: Buffer): Buffer | null {
  const parts: Buffer[] = [Buffer.from([...varint(base.length), ...varint(target.length)])];
  let [done, expected, inserted] = [0, 0, 0];
  let effort = mostSearches * base.length;
  for (let at = 0, stride = probeLength; at + probeLength <= target.length && effort > 0;) {
    const probe = target.subarray(at, at + probeLength);
    let found = base.indexOf(probe, expected);
    effort -= (found < 0 ? base.length : found) - expected;
    // An earlier match may have been chance, and too far on.
    if (found < 0) found = base.subarray(0, expected + probeLength).indexOf(probe);
    if (found < 0) {
      effort -= expected;
      at += stride *= 2;
      continue;
    }
    const end = at + commonLength(base, found, target, at);
    while (at > done && found > 0 && base[found - 1] === target[at - 1]) [at, found] = [at - 1, found - 1];
    inserted += at - done;
    insert(parts, target.subarray(done, at));
    copy(parts, found, end - at);
    expected = found + end - at;
    done = end;
    at = end + (stride = probeLength);
  }
  if (2 * (inserted + target.length - done) > target.length) return null;
  insert(parts, target.subarray(done));
  return Buffer.concat(parts);
}

function commonLength(a: Buffer, aAt: number, b: Buffer, bAt: number): number {
  const most = Math.min(a.length - aAt, b.length - bAt);
  let same = 0;
  for (const step of [8192, 512]) {
    while (same + step <= most && !a.compare(b, bAt + same, bAt + same + step, aAt + same, aAt + same + step))
      same += step;
  }
  while (same < most && a[aAt + same] === b[bAt + same]) same++;
  return same;
}

function insert(parts: Buffer[], bytes: Buffer): void {
  for (let at = 0; at < bytes.length; at += longestInsert) {
    const piece = bytes.subarray(at, at + longestInsert);
    parts.push(Buffer.from([piece.length]), piece);
  }
}

function copy(parts: Buffer[], offset: number, length: number): void {
  for (let at = 0; at < length; at += longestCopy) {
    // The first byte says that four bytes of offset and two of length follow.
    const instruction = Buffer.allocUnsafe(7);
    instruction[0] = 0xbf;
    instruction.writeUInt32LE(offset + at, 1);
    instruction.writeUInt16LE(Math.min(longestCopy, length - at), 5);
    parts.push(instruction);
  }
}

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) | 0x80, ...varint(Math.floor(value / 128))];
}
