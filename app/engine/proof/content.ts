import { batchSizes, inBatches } from '../../git/objects/batches';
import type { ObjectStore } from '../../git/objects/store';
import { BoundedMap } from '../../model/collections/bounded-cache';
import { isFile, type Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import { rulesOf } from '../../model/rules/kinds';
import type { Rule } from '../../model/rules/schema';
import { legibleIgnore } from '../rules/extend';
import type { Comparison, Difference } from './comparison';

type Matched = ReadonlyMap<Rule, ReadonlySet<string>>;

const withoutCr = (text: string): string => text.replaceAll('\r\n', '\n');

/** Decides, for each difference, whether a rule names it. */
export class ContentCheck {
  /** Old blobs that were read, with the id that each has once its CRLF is LF. */
  private readonly withLf = new BoundedMap<Oid, Oid | null>(500_000);

  constructor(private readonly store: ObjectStore) {}

  async faults(comparison: Comparison, matched: Matched, call: CallContext): Promise<[commit: Oid, what: string][]> {
    const differences = [...comparison.differences.values()];
    const check = (difference: Difference): Promise<boolean> => this.isNamed(difference, comparison, matched);
    const size = rulesOf(comparison.rules, 'line-endings').length ? batchSizes.files : batchSizes.folders;
    const named = await inBatches(this.store, differences, call, 'Checking the files', check, size);
    return differences
      .filter((_, n) => !named[n])
      .map(({ commit, path, before, after }) => [
        commit,
        `${path} ${!after ? 'is missing' : before ? 'differs' : 'appears'}`,
      ]);
  }

  private async isNamed(difference: Difference, { rules, closing }: Comparison, matched: Matched): Promise<boolean> {
    const { path, source, after } = difference;
    const listed = (kind: string): boolean =>
      source !== null && rules.some((rule) => rule.kind === kind && matched.get(rule)?.has(source));
    const removed = listed('remove') && !listed('keep');
    if (!after) return removed;
    const injections = rules.filter((rule) => rule.kind === 'inject').filter((rule) => rule.path === path);
    // A removed file may leave its place to one that moves there, which has a difference of its own to answer for.
    const arrives = (rule: Rule): boolean => rule.kind === 'move' && `${path}/`.startsWith(`${rule.to}/`);
    if (removed && rules.some(arrives)) return true;

    const before = removed ? null : difference.before;
    if (!isFile(after) || (before && !isFile(before))) return false;
    const endings = rules.filter((rule) => rule.kind === 'line-endings');
    const converting = endings.some(({ way }) => way === 'history' || (closing && way === 'change-over'));
    const becomes = async (blob: Oid): Promise<boolean> =>
      blob === after.oid || (converting && !/\.(hex|srec|eep)$/i.test(path) && (await this.lfId(blob)) === after.oid);

    if (before?.mode === after.mode && (await becomes(before.oid))) return true;
    if (/(^|\/)\.git(ignore|attributes)$/.test(path)) {
      const named = path === '.gitignore' ? rules.some(({ kind }) => kind === 'ignore') : endings.length > 0;
      if (!injections.length && (path.includes('/') || !named)) return false;
      const [old, now] = [before ? await this.text(before.oid) : '', await this.text(after.oid)];
      const kept = path.endsWith('ignore') ? legibleIgnore(Buffer.from(old, 'latin1')).toString('latin1') : old;
      return withoutCr(now).endsWith(withoutCr(kept.replace(/^\xef\xbb\xbf/, '')));
    }
    for (const { where, content } of injections) {
      if ((where === 'always' || !before) && (await becomes(content))) return true;
    }
    return false;
  }

  private async lfId(blob: Oid): Promise<Oid | null> {
    if (!this.withLf.has(blob)) {
      const text = await this.text(blob);
      this.withLf.set(
        blob,
        text.includes('\0') ? null : this.store.hash('blob', Buffer.from(withoutCr(text), 'latin1')),
      );
    }
    return this.withLf.get(blob) ?? null;
  }

  private async text(blob: Oid): Promise<string> {
    return (await this.store.blob(blob)).toString('latin1');
  }
}
