import type { Attributes } from '../../git/attributes/attributes';
import { readUnlessLargeBinary } from '../../git/objects/large-binary';
import type { ObjectStore } from '../../git/objects/store';
import { BoundedMap } from '../../model/collections/bounded-cache';
import type { Oid } from '../../model/git/oid';
import type { ByteChange } from '../../model/rules/kinds/kind';

/** Works out, by each rule's second implementation, what becomes of a file's bytes. */
export class ExpectedBytes {
  private readonly results = new BoundedMap<string, Oid>(500_000);

  constructor(
    private readonly store: ObjectStore,
    readonly outside: Attributes,
  ) {}

  /** The id that a blob has after these changes. Nothing is stored. */
  async after(changes: readonly ByteChange[], blob: Oid, path: string, attributes: Attributes): Promise<Oid> {
    if (!changes.length) return blob;
    const values = await attributes.of(path);
    const treated = changes.flatMap(({ key, proof }) => {
      const treatment = proof.treatment(path, values);
      return treatment === null ? [] : [{ key, proof, treatment }];
    });
    if (!treated.length) return blob;
    const way = treated.map(({ key, treatment }) => `${key} ${treatment}`).join();
    const known = this.results.get(blob + way);
    if (known) return known;

    const convert = (given: string): string =>
      treated.reduce((text, { proof, treatment }) => proof.convert(text, treatment) ?? text, given);
    const old = (await readUnlessLargeBinary(this.store, blob, path))?.toString('latin1') ?? '';
    const text = old && convert(old);
    const result = text === old ? blob : this.store.hash('blob', Buffer.from(text, 'latin1'));
    this.results.set(blob + way, result);
    // The result is asked about next, and need not be read for that.
    if (result !== blob && convert(text) === text) this.results.set(result + way, result);
    return result;
  }
}
