import { boundedCache } from './bounded-cache';

/** Remembers answers, also those still on their way, so that commits which share a tree share the work. */
export class Memo<Value> {
  private readonly answers;

  constructor(most = 200_000) {
    this.answers = boundedCache<string, Promise<Value>>(most);
  }

  get(key: string, compute: () => Promise<Value>): Promise<Value> {
    const known = this.answers.get(key);
    if (known) return known;
    const answer = compute();
    this.answers.set(key, answer);
    answer.catch(() => this.answers.delete(key));
    return answer;
  }

  forget(key: string): void {
    this.answers.delete(key);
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
