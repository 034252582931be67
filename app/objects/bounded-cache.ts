import { LRUCache } from 'lru-cache';

/** A cache that forgets what was used longest ago. Unlike one with a `max`, it costs nothing until it fills. */
export function boundedCache<Key extends string, Value extends NonNullable<unknown>>(
  most: number,
): LRUCache<Key, Value> {
  return new LRUCache({ maxSize: most, sizeCalculation: () => 1 });
}
