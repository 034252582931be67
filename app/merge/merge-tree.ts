import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { finished, tooMuchOutput, type Git } from '../git/git';
import { isAtLeast } from '../git/locate';
import { limits } from '../limits';
import { modes, type Oid } from '../objects/oid';
import type { ObjectStore } from '../objects/store';
import { splitRecords } from '../text/raw';
import { parseMergeTree, type MergeResult } from './merge-tree-output';
import { throwawayCommit } from './throwaway';

/** A `merge-tree` that has answered, and waits for more. */
interface Resident {
  folder: string;
  child: ChildProcessWithoutNullStreams;
  ended: Promise<unknown>;
  merges: number;
  timer?: NodeJS.Timeout;
}

const args = ['merge-tree', '--stdin', '--allow-unrelated-histories'];
const config = { 'merge.conflictStyle': 'merge', 'merge.renormalize': 'false' };
const mostIdle = 4;
const idleMs = 60_000;
/** Git keeps every commit that it has read. */
const mostMerges = 5000;

/**
 * Runs `git merge-tree` on batches of commits. From 2.49 on it answers each line at once, so a process can stay for the
 * next batch, which spares a drag the start of one. An older Git holds its answers until its input ends.
 */
export class MergeTree {
  private readonly idle: Resident[] = [];
  /** A merge of this with itself follows each batch, and its answer marks the end. */
  private readonly last: { commit: Oid; answer: Buffer };

  constructor(store: ObjectStore) {
    const tree = store.writeTree(new Map([[randomUUID(), { mode: modes.tree, oid: store.emptyTree }]]));
    this.last = { commit: throwawayCommit(store, tree, []), answer: Buffer.from(`1\0${tree}\0\0`) };
    store.beforeClosing(() => Promise.all([...this.idle].map((resident) => this.dismiss(resident))));
  }

  /** `git` must be the same for the same `folder`, whose attributes it sees. */
  async run(git: Git, folder: string, pairs: [Oid, Oid][], signal?: AbortSignal): Promise<MergeResult[]> {
    const input = pairs.map((pair) => `${pair.join(' ')}\n`).join('');
    if (!isAtLeast(git.program.version, '2.49'))
      return parseMergeTree(await git.records(args, { config, input, signal }));

    signal?.throwIfAborted();
    const resident = this.take(folder) ?? this.start(git, folder);
    const output = await this.ask(resident, input, signal).catch(async (error: unknown) => {
      resident.child.kill();
      await this.dismiss(resident);
      throw error;
    });
    this.idle.push(resident);
    resident.timer = setTimeout(() => void this.dismiss(resident), idleMs);
    const [oldest] = this.idle;
    if ((resident.merges += pairs.length) > mostMerges) await this.dismiss(resident);
    else if (oldest && this.idle.length > mostIdle) await this.dismiss(oldest);
    return parseMergeTree(splitRecords(output));
  }

  private start(git: Git, folder: string): Resident {
    const child = git.with({ config, env: { GIT_FLUSH: '1' } }).spawn(args);
    const resident = { folder, child, ended: finished(child, args, []).catch((error: unknown) => error), merges: 0 };
    void resident.ended.then(() => this.forget(resident));
    return resident;
  }

  private ask({ child, ended }: Resident, input: string, signal: AbortSignal | undefined): Promise<Buffer> {
    const { commit, answer } = this.last;
    const chunks: Buffer[] = [];
    let [size, tail] = [0, Buffer.alloc(0)];
    let abort = (): void => undefined;
    return new Promise<Buffer>((resolve, reject) => {
      signal?.addEventListener('abort', (abort = () => reject(signal.reason)));
      void ended.then(reject);
      child.stdout.on('data', (chunk: Buffer) => {
        if ((size += chunk.length) > limits.gitOutputBytes) return reject(tooMuchOutput(args));
        chunks.push(chunk);
        tail = Buffer.concat([tail, chunk]).subarray(-answer.length);
        if (tail.equals(answer)) resolve(Buffer.concat(chunks, size - answer.length));
      });
      child.stdin.write(`${input}${commit} ${commit}\n`);
    }).finally(() => {
      signal?.removeEventListener('abort', abort);
      child.stdout.removeAllListeners('data').resume();
    });
  }

  private take(folder: string): Resident | undefined {
    const resident = this.idle.find((each) => each.folder === folder);
    if (resident) this.forget(resident);
    return resident;
  }

  private forget(resident: Resident): void {
    clearTimeout(resident.timer);
    if (this.idle.includes(resident)) this.idle.splice(this.idle.indexOf(resident), 1);
  }

  private async dismiss(resident: Resident): Promise<void> {
    this.forget(resident);
    resident.child.stdin.end();
    await resident.ended;
  }
}
