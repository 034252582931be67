import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Oid } from '../../model/git/oid';
import { limits } from '../../model/refusals/limits';
import { Refusal, sure } from '../../model/refusals/refusal';
import { finished, type Git } from '../run/git';

export interface StoredObject {
  type: string;
  size: number;
  /** Empty for an `info` request, and for an object that is too large to hold. */
  data: Buffer;
}

interface Request {
  command: 'info' | 'contents';
  resolve(object: StoredObject | null): void;
  reject(error: unknown): void;
}

/** One long-lived `git cat-file`. Requests made in the same tick travel together. */
export class CatFile {
  private child: ChildProcessWithoutNullStreams | undefined;
  private ended: Promise<void> = Promise.resolve();
  private requests: Request[] = [];
  private answered = 0;
  private unsent = '';
  private partialHeader = '';
  private body: { object: StoredObject; filled: number } | undefined;

  constructor(private readonly git: Git) {}

  /** Gives null for a missing object. */
  ask(command: Request['command'], oid: Oid): Promise<StoredObject | null> {
    return new Promise((resolve, reject) => {
      if (!this.unsent) process.nextTick(() => this.send());
      this.unsent += `${command} ${oid}\n`;
      this.requests.push({ command, resolve, reject });
    });
  }

  async close(): Promise<void> {
    this.child?.stdin.end();
    await this.ended;
  }

  private send(): void {
    if (this.unsent) (this.child ??= this.start()).stdin.write(`${this.unsent}flush\n`);
    this.unsent = '';
  }

  private start(): ChildProcessWithoutNullStreams {
    const args = ['cat-file', '--batch-command', '--buffer'];
    const child = this.git.spawn(args);
    child.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
    this.ended = finished(child, args).then(
      () => this.reset(new Refusal('closed', 'The repository was closed.', 'Open it again.')),
      (error: unknown) => this.reset(error),
    );
    return child;
  }

  /** Fails what is outstanding. The next request starts a new process. */
  private reset(error: unknown): void {
    for (const request of this.requests.slice(this.answered)) request.reject(error);
    this.child = this.body = undefined;
    this.requests = [];
    this.answered = 0;
    this.unsent = this.partialHeader = '';
  }

  private receive(chunk: Buffer): void {
    for (let at = 0; at < chunk.length;) {
      at = this.body ? this.readBody(this.body, chunk, at) : this.readHeader(chunk, at);
    }
  }

  private readHeader(chunk: Buffer, at: number): number {
    const newline = chunk.indexOf(10, at);
    this.partialHeader += chunk.toString('latin1', at, newline < 0 ? chunk.length : newline);
    if (newline < 0) return chunk.length;
    const [, type = '', sizeText] = this.partialHeader.split(' ');
    this.partialHeader = '';
    const size = Number(sizeText);
    if (sizeText === undefined) this.answer(null);
    else if (this.requests[this.answered]?.command === 'info') this.answer({ type, size, data: Buffer.alloc(0) });
    else if (newline + 1 + size < chunk.length) {
      // Most objects arrive whole, and need no copy.
      this.answer({ type, size, data: chunk.subarray(newline + 1, newline + 1 + size) });
      return newline + size + 2;
    } else
      this.body = { object: { type, size, data: Buffer.allocUnsafe(size > limits.fileBytes ? 0 : size) }, filled: 0 };
    return newline + 1;
  }

  private readBody(body: { object: StoredObject; filled: number }, chunk: Buffer, at: number): number {
    const { data, size } = body.object;
    const copied = data.length ? chunk.copy(data, body.filled, at) : Math.min(size - body.filled, chunk.length - at);
    body.filled += copied;
    if (at + copied === chunk.length) return chunk.length;
    // The byte after the contents is the newline that ends the answer.
    this.body = undefined;
    this.answer(body.object);
    return at + copied + 1;
  }

  private answer(object: StoredObject | null): void {
    sure(this.requests[this.answered++], 'request for an answer from cat-file').resolve(object);
    if (this.answered > 1024 || this.answered === this.requests.length) {
      this.requests = this.requests.slice(this.answered);
      this.answered = 0;
    }
  }
}
