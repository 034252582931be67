import crypto from 'node:crypto';
import { asOid, type ObjectType, type Oid } from '../../model/git/oid';

const spare = Buffer.alloc(16_384);

export function hashObject(algorithm: string, type: ObjectType, data: Buffer): Oid {
  const header = `${type} ${data.length}\0`;
  // For a commit or a tree, a Hash object costs more than the hashing. Node 18 has no other way.
  if (header.length + data.length <= spare.length && crypto.hash !== undefined) {
    const start = spare.write(header, 'latin1');
    spare.set(data, start);
    return asOid(crypto.hash(algorithm, spare.subarray(0, start + data.length)));
  }
  return asOid(crypto.createHash(algorithm).update(header).update(data).digest('hex'));
}
