import { LRUCache } from 'lru-cache';

/** A cache that forgets what was used longest ago. Unlike one with a `max`, it costs nothing until it fills. */
export function boundedCache<Key extends string, Value extends NonNullable<unknown>>(
  most: number,
): LRUCache<Key, Value> {
  return new LRUCache({ maxSize: most, sizeCalculation: () => 1 });
}

/** A cache that starts afresh once it is full. For loops too tight to keep track of what was used when. */
export class BoundedMap<Key, Value> extends Map<Key, Value> {
  constructor(private readonly most: number) {
    super();
  }

  override set(key: Key, value: Value): this {
    if (this.size >= this.most) this.clear();
    return super.set(key, value);
  }
}
