import { createHash } from 'node:crypto';
import type { Attributes } from '../../git/attributes/attributes';
import { readToChange } from '../../git/objects/large-binary';
import type { ObjectStore } from '../../git/objects/store';
import { BoundedMap } from '../../model/collections/bounded-cache';
import type { Oid } from '../../model/git/oid';
import { sure } from '../../model/refusals/refusal';
import type { Conversions } from '../../model/rules/conversions';
import { type Behaviour, type ByteChange, changesOf, type ProofHelp } from '../../model/rules/kinds/kind';
import { guarded } from '../../system/guarded';
import { fromRaw, toRaw } from '../../system/text/raw';
import type { ReferenceCheck } from './references';

/** The one thing that the proof cannot work out again: what the user's programs gave. */
export interface FilterResults {
  resultOf(command: string, path: string, blob: Oid): Oid | undefined;
}

/** What this change's own second implementation has made of blobs, while they were being read for the rule. */
export type Foreseen = (change: ByteChange) => Pick<Conversions, 'get'>;

/** Works out, by each rule's second implementation, what becomes of a file's bytes. */
export class ExpectedBytes {
  /** The blobs that changes have been found to make, each with one that it is made from. */
  readonly made = new Map<Oid, Oid>();
  private readonly changes = new WeakMap<readonly Behaviour[], ByteChange[]>();
  private readonly numbers = new Map<string, number>();
  private readonly results = new BoundedMap<string, Oid>(500_000);

  constructor(
    private readonly store: ObjectStore,
    readonly outside: Attributes,
    private readonly filters: FilterResults,
    private readonly foreseen: Foreseen,
    readonly references: ReferenceCheck,
  ) {}

  /** The id that a blob has after these rules. Nothing is stored. */
  async after(rules: readonly Behaviour[], blob: Oid, path: string, attributes: Attributes): Promise<Oid> {
    const changes = this.changes.get(rules) ?? changesOf(rules);
    this.changes.set(rules, changes);
    if (!changes.length) return blob;
    const values = await attributes.of(path);
    const treated = changes.flatMap((change) => {
      const treatment = change.proof.treatment(path, values);
      return treatment === null ? [] : [{ change, treatment }];
    });
    const last = treated.at(-1)?.change;
    if (!last) return blob;
    const seen = treated.reduce<Oid | undefined>(
      (now, { change, treatment }) => now && this.foreseen(change).get(now, treatment),
      blob,
    );
    if (seen) return this.noted(blob, seen);
    const way = treated.map(({ change, treatment }) => `${this.numberOf(change)} ${treatment}`).join();
    const known = this.results.get(blob + way);
    if (known) return known;

    const convert = async (text: string): Promise<string> => {
      for (const { change, treatment } of treated) {
        const command = rules.find((rule) => rule.change === change)?.command;
        text = (await change.proof.convert(text, treatment, await this.helpFor(text, path, command))) ?? text;
      }
      return text;
    };
    const old = (
      await readToChange(this.store, blob, path, { stage: last.stage, readsBinaries: last.stage === 'storage' })
    )?.toString('latin1');
    const text = old === undefined ? old : await convert(old);
    const result = text === undefined || text === old ? blob : this.idOf(text);
    this.results.set(blob + way, result);
    if (text === undefined || result === blob) return blob;
    this.noted(blob, result);
    // The result is asked about next, and need not be read for that.
    if (treated.every(({ change }) => change.isRepeatable) && (await convert(text)) === text)
      this.results.set(result + way, result);
    return result;
  }

  private noted(blob: Oid, result: Oid): Oid {
    if (result !== blob) this.made.set(result, this.made.get(blob) ?? blob);
    return result;
  }

  private numberOf({ key }: ByteChange): number {
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return sure(this.numbers.get(key), 'number');
  }

  private idOf(text: string): Oid {
    return this.store.hash('blob', Buffer.from(text, 'latin1'));
  }

  private async helpFor(text: string, path: string, command: string | undefined): Promise<ProofHelp> {
    const result = command && this.filters.resultOf(command, path, this.idOf(text));
    const filtered = result ? (await this.store.blob(result)).toString('latin1') : undefined;
    return { guarded, filtered, sha256: () => createHash('sha256').update(text, 'latin1').digest('hex') };
  }
}

/** A line of a file that rules extend, once they have replaced text in it. */
export function respelt(line: string, rules: readonly Behaviour[]): string {
  let text = fromRaw(line).toString('latin1');
  for (const { proof } of changesOf(rules).filter(({ stage }) => stage === 'text')) {
    const result = proof.convert(text, 'text', { guarded, filtered: undefined, sha256: () => '' });
    if (typeof result === 'string') text = result;
  }
  return toRaw(Buffer.from(text, 'latin1')).trim();
}
