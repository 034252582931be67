import type { Attributes } from '../../git/attributes/attributes';
import type { ObjectStore } from '../../git/objects/store';
import type { ByteChange } from '../../model/rules/kinds/kind';
import { ByteChanger } from './change-bytes';

/** What rules work with, and the answers that stay true from one set of rules to the next. */
export class RuleTools {
  private readonly changers = new Map<string, ByteChanger>();

  constructor(
    readonly store: ObjectStore,
    readonly attributes: Attributes,
  ) {}

  changerFor({ key, rule }: ByteChange): ByteChanger {
    const changer = this.changers.get(key) ?? new ByteChanger(this.store, this.attributes, rule);
    this.changers.set(key, changer);
    return changer;
  }
}
