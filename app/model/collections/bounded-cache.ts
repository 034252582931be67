import { LRUCache } from 'lru-cache';

/** A cache that forgets what was used longest ago. Unlike one with a `max`, it costs nothing until it fills. */
export function boundedCache<Key extends string, Value extends NonNullable<unknown>>(
  most: number,
): LRUCache<Key, Value> {
  return new LRUCache({ maxSize: most, sizeCalculation: () => 1 });
}

/** A cache that starts afresh once it is full. For loops too tight to keep track of what was used when. */
export class BoundedMap<Key, Value> extends Map<Key, Value> {
  /** Of all that was set since the last fresh start, so never less than that of what is held. */
  private weight = 0;

  constructor(
    private readonly most: number,
    private readonly weigh: (value: Value) => number = () => 1,
  ) {
    super();
  }

  override set(key: Key, value: Value): this {
    const weight = this.weigh(value);
    if (this.weight + weight > this.most) this.clear();
    this.weight += weight;
    return super.set(key, value);
  }

  override clear(): void {
    this.weight = 0;
    super.clear();
  }
}
