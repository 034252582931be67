import { boundedCache } from './bounded-cache';

/** Remembers answers, also those still on their way, so that commits which share a tree share the work. */
export class Memo<Value> {
  private readonly answers;

  constructor(most = 200_000) {
    this.answers = boundedCache<string, { promise: Promise<Value>; value?: Value }>(most);
  }

  get(key: string, compute: () => Promise<Value>): Promise<Value> {
    const known = this.answers.get(key);
    if (known) return known.promise;
    const answer: { promise: Promise<Value>; value?: Value } = { promise: compute() };
    this.answers.set(key, answer);
    answer.promise.then(
      (value) => (answer.value = value),
      () => this.answers.delete(key),
    );
    return answer.promise;
  }

  /** An answer that has arrived. Code that visits every folder of a history cannot afford a promise for each. */
  arrived(key: string): Value | undefined {
    return this.answers.peek(key)?.value;
  }

  /** For work that its first caller can cancel: whoever else was waiting for it starts it again. */
  async share(key: string, signal: AbortSignal | undefined, compute: () => Promise<Value>): Promise<Value> {
    for (;;) {
      try {
        return await this.get(key, compute);
      } catch (error) {
        if (signal?.aborted || !(error instanceof Error) || error.name !== 'AbortError') throw error;
      }
    }
  }
}
