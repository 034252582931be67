import { batchSizes, inBatches } from '../../git/objects/batches';
import type { ObjectStore } from '../../git/objects/store';
import { isFile, type Oid } from '../../model/git/oid';
import { isWithin } from '../../model/git/paths';
import type { CallContext } from '../../model/host/call';
import type { Behaviour, Fault } from '../../model/rules/kinds/kind';
import type { ExpectedBytes } from './bytes';
import type { Comparison, Difference } from './comparison';
import { isOnlyExtended, isPatternFile } from './pattern-files';
import type { Selected } from './selected';

/** Decides, for each difference between an old tree and a new one, whether a rule asks for it. */
export class ContentCheck {
  constructor(
    private readonly store: ObjectStore,
    private readonly bytes: ExpectedBytes,
    private readonly selected: Selected,
    private readonly comparison: Comparison,
    /** Those of the whole plan, whose patterns .gitignore can hold in any commit. */
    private readonly allRules: readonly Behaviour[],
  ) {}

  async faults(call: CallContext): Promise<Fault[]> {
    const differences = [...this.comparison.differences.values()];
    const size = this.comparison.rules.applied.some(({ change }) => change) ? batchSizes.files : batchSizes.folders;
    const asked = await inBatches(
      this.store,
      differences,
      call,
      'Checking the files',
      (each) => this.isAsked(each),
      size,
    );
    return differences
      .filter((_, n) => !asked[n])
      .map(({ commit, path, before, after }) => [
        commit,
        `${path} ${!after ? 'is missing' : before ? 'differs' : 'appears'}`,
      ]);
  }

  private async isAsked(difference: Difference): Promise<boolean> {
    const { applied } = this.comparison.rules;
    const { path, after, tree } = difference;
    const isRemoved = await this.isRemoved(difference);
    if (!after) return isRemoved;
    // A removed file may leave its place to one that moves there, which has a difference of its own to answer for.
    if (isRemoved && applied.some(({ move }) => move && isWithin(path, move.to))) return true;

    const before = isRemoved ? null : difference.before;
    if (!isFile(after) || (before && !isFile(before))) return false;
    const attributes = difference.attributes ?? (await this.bytes.outside.at(tree, path));
    const becomes = async (blob: Oid): Promise<boolean> =>
      blob === after.oid || (await this.bytes.after(applied, blob, path, attributes)) === after.oid;
    if (before?.mode === after.mode && (await becomes(before.oid))) return true;

    const old = before?.mode === after.mode && difference.source && { path: difference.source, blob: before.oid };
    for (const blob of old ? await this.bytes.references.versionsOf(old, applied) : []) {
      if (!old || !(await becomes(blob))) continue;
      if (blob === after.oid) this.bytes.made.set(blob, old.blob);
      return true;
    }

    if (isPatternFile(path)) return isOnlyExtended(this.store, applied, path, [before?.oid, after.oid], this.allRules);
    for (const { supply } of applied) {
      if (supply?.path !== path || !('content' in supply) || (before && supply.where === 'missing')) continue;
      if (await becomes(await attributes.asAdded(path, supply.content))) return true;
    }
    return false;
  }

  private async isRemoved({ source, before }: Difference): Promise<boolean> {
    if (source === null || !before) return false;
    const { applied, active } = this.comparison.rules;
    for (const path of this.comparison.oldPathsOf(source))
      if (!(await this.selected.takes(applied, active, path, before))) return false;
    return true;
  }
}
