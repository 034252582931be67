import type { ObjectStore } from '../../git/objects/store';
import { imageOf, type Rewrite } from '../../model/git/rewrite';
import type { Fault } from '../../model/rules/kinds/kind';
import { textFault } from './commit-text';

/** Signing gives commits new ids. Whether that is all that it did. */
export async function signingFaults(store: ObjectStore, signing: Rewrite): Promise<Fault[]> {
  const faults: Fault[] = [];
  for (const [unsigned, signed] of signing.commits) {
    const [old, now] = [await store.commit(unsigned), await store.commit(signed)];
    const isSame =
      old.tree === now.tree && old.parents.map((oid) => imageOf(signing, oid)).join() === now.parents.join();
    const fault = isSame ? textFault(old, now, []) : 'signing changed its files or parents';
    if (fault) faults.push([unsigned, fault]);
  }
  return faults;
}
