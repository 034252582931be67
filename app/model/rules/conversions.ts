import { BoundedMap } from '../collections/bounded-cache';
import type { Oid } from '../git/oid';

/** What blobs become under one change, by their treatment. */
export class Conversions {
  private readonly maps = new Map<string, Map<Oid, Oid>>();

  constructor(private readonly mostRemembered = 500_000) {}

  get(blob: Oid, treatment: string): Oid | undefined {
    return this.maps.get(treatment)?.get(blob);
  }

  set(blob: Oid, treatment: string, result: Oid): void {
    const map = this.maps.get(treatment) ?? new BoundedMap<Oid, Oid>(this.mostRemembered);
    this.maps.set(treatment, map.set(blob, result));
  }
}

/** A conversion can give its result as text with one character per byte. */
export function bytesOf(content: Uint8Array | string): Buffer {
  if (typeof content === 'string') return Buffer.from(content, 'latin1');
  return Buffer.from(content.buffer, content.byteOffset, content.length);
}
