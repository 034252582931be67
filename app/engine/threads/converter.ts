import { CatFile } from '../../git/objects/cat-file';
import { hashObject } from '../../git/objects/hash';
import { largeFile } from '../../git/objects/large-binary';
import { deltifier, type NewObject, PackDraft } from '../../git/objects/pack';
import type { SharedStore } from '../../git/objects/store';
import { Git } from '../../git/run/git';
import { isLfsPointer, largestPointer } from '../../model/git/lfs-pointer';
import type { Oid } from '../../model/git/oid';
import { namePart } from '../../model/git/paths';
import { bytesOf } from '../../model/rules/conversions';
import type { ByteChange } from '../../model/rules/kinds/kind';
import { guardForJob } from '../../system/guarded';
import type { Answer, Converted, Task } from './messages';

const mostBytesAtOnce = 2 << 20;
const largestPack = 32 << 20;

/** Converts files by a rule and again by its proof, from one reading, and packs the results as it goes. */
export class Converter {
  private readonly catFile: CatFile;
  private readonly packed = new Set<Oid>();
  private readonly guarded = guardForJob();
  private pack: PackDraft;
  private spare = Buffer.alloc(0);

  constructor(
    private readonly store: SharedStore,
    private readonly change: ByteChange,
  ) {
    this.catFile = new CatFile(Git.from(store.git));
    this.pack = new PackDraft(store.algorithm);
  }

  /** The results can be read once `save` has been called. */
  async convert(tasks: readonly Task[]): Promise<Answer> {
    const answer: Answer = tasks.map(() => null);
    const toStored = deltifier();
    for (const portion of await this.portionsOf(tasks)) {
      const made: [Oid, NewObject][] = [];
      await Promise.all(
        portion.map(async ([n, task]) => {
          const object = await this.catFile.ask('contents', task.blob);
          if (object) answer[n] = await this.convertOne(task, object.data, made);
        }),
      );
      await this.pack.add(made, toStored);
    }
    if (this.pack.size > largestPack) this.save();
    return answer;
  }

  save(): void {
    this.pack.saveIn(this.store.packFolder);
    this.pack = new PackDraft(this.store.algorithm);
  }

  close(): Promise<void> {
    return this.catFile.close();
  }

  /** A file that is large or missing is left to the engine, which knows what to say of it. */
  private async portionsOf(tasks: readonly Task[]): Promise<[index: number, Task][][]> {
    const objects = await Promise.all(tasks.map(({ blob }) => this.catFile.ask('info', blob)));
    const portions: [number, Task][][] = [];
    let bytes = Infinity;
    for (const [n, task] of tasks.entries()) {
      const object = objects[n];
      if (object?.type !== 'blob' || object.size >= largeFile) continue;
      if (bytes > mostBytesAtOnce) {
        portions.push([]);
        bytes = 0;
      }
      portions.at(-1)?.push([n, task]);
      bytes += object.size;
    }
    return portions;
  }

  private async convertOne(task: Task, data: Buffer, made: [Oid, NewObject][]): Promise<Converted | null> {
    // The content that it stands for is the engine's to find.
    if (data.length <= largestPointer && isLfsPointer(data.toString('latin1'))) return null;
    let cannotChange = false;
    let known: string | undefined;
    const text = (): string => (known ??= data.toString('latin1'));
    const changed = await this.change.rule.convert(data, task.treatment, {
      guarded: this.guarded,
      text,
      cannotChange: () => void (cannotChange = true),
      contentInLfs: async () => null,
      filter: unavailable,
      keepInLfs: unavailable,
    });
    const bytes = changed === null ? data : bytesOf(changed);
    const result = bytes === data ? task.blob : this.idOf(bytes);
    if (result !== task.blob && !this.packed.has(result)) {
      this.packed.add(result);
      made.push([result, { type: 'blob', data: bytes, deltaGroup: namePart(task.path) }]);
    }
    return { result, cannotChange, ...(await this.expectation(task, text, { bytes, result })) };
  }

  private async expectation(
    { blob, proofTreatment }: Task,
    textOf: () => string,
    ruled: { bytes: Buffer; result: Oid },
  ): Promise<Pick<Converted, 'expected' | 'isStable'>> {
    if (proofTreatment === null) return { expected: null, isStable: false };
    const { proof, isRepeatable } = this.change;
    const convert = async (text: string): Promise<string> =>
      (await proof.convert(text, proofTreatment, {
        guarded: this.guarded,
        filtered: undefined,
        sha256: unavailable,
      })) ?? text;
    const old = textOf();
    const text = await convert(old);
    if (text === old) return { expected: blob, isStable: true };
    if (this.spare.length < text.length) this.spare = Buffer.allocUnsafe(text.length);
    const bytes = this.spare.subarray(0, this.spare.write(text, 'latin1'));
    return {
      // Equal bytes have equal ids, and comparing is quicker than hashing.
      expected: bytes.equals(ruled.bytes) ? ruled.result : this.idOf(bytes),
      isStable: Boolean(isRepeatable) && (await convert(text)) === text,
    };
  }

  private idOf(bytes: Buffer): Oid {
    return hashObject(this.store.algorithm, 'blob', bytes);
  }
}

function unavailable(): never {
  throw new Error('Internal error: a change with a recipe asked for help that a thread cannot give');
}
