import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import type { ObjectStore } from '../../git/objects/store';
import { finished, tooMuchOutput, type Git } from '../../git/run/git';
import { isAtLeast } from '../../git/run/locate';
import type { Oid } from '../../model/git/oid';
import { limits } from '../../model/refusals/limits';
import { splitRecords } from '../../system/text/raw';
import { betweenMarks, makeFiller, makeMark, type Mark } from './framing';
import { parseMergeTree, type MergeResult } from './merge-tree-output';

/** A `merge-tree` that has answered, and waits for more. */
interface Resident {
  folder: string;
  child: ChildProcessWithoutNullStreams;
  ended: Promise<unknown>;
  merges: number;
  timer?: NodeJS.Timeout;
}

interface Frame {
  mark: Mark;
  /** Empty where Git needs none. */
  filler: string;
}

const args = ['merge-tree', '--stdin', '--allow-unrelated-histories'];
const config = { 'merge.conflictStyle': 'merge', 'merge.renormalize': 'false' };
const mostIdle = 4;
const idleMs = 60_000;
/** Git keeps every commit that it has read. */
const mostMerges = 5000;

/** Runs `git merge-tree` on batches of commits. A process stays for the next batch, which spares that the start of one. */
export class MergeTree {
  private readonly idle: Resident[] = [];
  private frame: Frame | undefined;

  constructor(private readonly store: ObjectStore) {
    store.beforeClosing(() => Promise.all([...this.idle].map((resident) => this.dismiss(resident))));
  }

  /** `git` must be the same for the same `folder`, whose attributes it sees. */
  async run(git: Git, folder: string, pairs: [Oid, Oid][], signal?: AbortSignal): Promise<MergeResult[]> {
    const { store } = this;
    const holdsAnswers = !isAtLeast(git.program.version, '2.49');
    const frame = (this.frame ??= { mark: makeMark(store), filler: holdsAnswers ? makeFiller(store) : '' });
    await store.git();

    const input = pairs.map((pair) => `${pair.join(' ')}\n`).join('');
    signal?.throwIfAborted();
    const resident = this.take(folder) ?? this.start(git, folder);
    const output = await ask(resident, frame, input, signal).catch(async (error: unknown) => {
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

function ask(
  { child, ended }: Resident,
  { mark, filler }: Frame,
  input: string,
  signal?: AbortSignal,
): Promise<Buffer> {
  const collect = betweenMarks(mark);
  let size = 0;
  let abort = (): void => undefined;
  let timer: NodeJS.Timeout | undefined;
  // One filler fills a buffer of 8 KB, but some systems have larger ones.
  const fill = (times: number): void => {
    child.stdin.write(filler.repeat(times));
    timer = setTimeout(fill, 20 * times, 2 * times);
  };
  return new Promise<Buffer>((resolve, reject) => {
    signal?.addEventListener('abort', (abort = () => reject(signal.reason)));
    void ended.then(reject);
    child.stdout.on('data', (chunk: Buffer) => {
      if ((size += chunk.length) > limits.gitOutputBytes) return reject(tooMuchOutput(args));
      const answers = collect(chunk);
      if (answers) resolve(answers);
    });
    child.stdin.write(mark.line + input + mark.line);
    if (filler) fill(1);
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
    child.stdout.removeAllListeners('data').resume();
  });
}
