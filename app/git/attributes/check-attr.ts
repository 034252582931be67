import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { fromRaw } from '../../system/text/raw';
import { finished, type Git } from '../run/git';

interface Question {
  resolve(values: string[]): void;
  reject(error: unknown): void;
}

/** One long-lived `git check-attr`. With `GIT_FLUSH` it answers each path as it comes. */
export class CheckAttr {
  /** Whether it is gone, and so can take no more questions. */
  hasEnded = false;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly ended: Promise<void>;
  private readonly questions = new Map<number, Question>();
  private asked = 0;
  private answered = 0;
  private unsent = '';
  private partialField = '';
  private fields: string[] = [];

  constructor(
    git: Git,
    private readonly names: readonly string[],
  ) {
    const args = ['check-attr', '--stdin', '-z', ...names];
    this.child = git.with({ env: { GIT_FLUSH: '1' } }).spawn(args);
    this.child.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
    const fail = (error: unknown): void => {
      this.hasEnded = true;
      for (const { reject } of this.questions.values()) reject(error);
    };
    this.ended = finished(this.child, args).then(() => fail(new Error('Internal error: check-attr ended early')), fail);
  }

  /** The values of the attributes, in the order of their names. */
  ask(path: string): Promise<string[]> {
    if (!this.unsent) process.nextTick(() => this.send());
    this.unsent += `${path}\0`;
    return new Promise((resolve, reject) => this.questions.set(this.asked++, { resolve, reject }));
  }

  /** What was asked is still answered. */
  close(): Promise<void> {
    this.send();
    this.hasEnded = true;
    this.child.stdin.end();
    return this.ended;
  }

  private send(): void {
    if (this.unsent) this.child.stdin.write(fromRaw(this.unsent));
    this.unsent = '';
  }

  /** Each attribute comes as three fields: the path, its name and its value. */
  private receive(chunk: Buffer): void {
    const fields = (this.partialField + chunk.toString('latin1')).split('\0');
    this.partialField = fields.pop() ?? '';
    for (const field of fields) {
      if (this.fields.push(field) < 3 * this.names.length) continue;
      this.questions.get(this.answered)?.resolve(this.fields.filter((_, n) => n % 3 === 2));
      this.questions.delete(this.answered++);
      this.fields = [];
    }
  }
}
