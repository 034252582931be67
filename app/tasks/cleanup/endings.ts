import { readFile } from 'node:fs/promises';
import type { Rewriter } from '../../engine/preview/rewrite';
import { Attributes } from '../../engine/rules/attributes';
import { extendText } from '../../engine/rules/extend';
import { converts, type Endings } from '../../engine/rules/line-endings';
import { batchSizes, inBatches } from '../../git/objects/batches';
import type { Repository } from '../../git/repository/repository';
import { mergeSpans } from '../../model/cleanup/spans';
import type { EndingsReport, Lifetime } from '../../model/cleanup/types';
import { isFile, type Entry } from '../../model/git/oid';
import { folderPart, isTextImage, namePart } from '../../model/git/paths';
import { literalPattern } from '../../model/git/patterns';
import type { CallContext } from '../../model/host/call';
import { systemCode } from '../../model/refusals/refusal';
import type { RuleOf } from '../../model/rules/schema';
import { diskPath } from '../../system/disk-path';
import { toRaw } from '../../system/text/raw';
import type { SurveyedPath } from './survey';

const usualImages = ['hex', 'srec', 'eep'];

/** The rule that converts the whole history, with the attributes that suit these checked-out files. */
export async function lineEndingsRule(
  repository: Repository,
  files: ReadonlyMap<string, Entry>,
): Promise<RuleOf<'line-endings'>> {
  const images = [...files].filter(([path, entry]) => isFile(entry) && isTextImage(path));
  const asText = await Promise.all(
    images.map(async ([path, entry]) => ((await convertedAtCheckout(repository, path, entry)) ? [path] : [])),
  );
  const extensions = new Set([...usualImages, ...images.map(([path]) => path.slice(path.lastIndexOf('.') + 1))]);
  const lines = [
    '* text=auto',
    '*.bat text=auto eol=crlf',
    '*.sh text=auto eol=lf',
    ...Array.from(extensions, (extension) => `*.${extension} -text`),
    // Marked as binary, these would show as modified. A pattern ends at a space, so "?" stands in for one.
    ...asText.flat().map((path) => `${literalPattern(path).replace(/\s/g, '?')} text=auto`),
  ];
  return { kind: 'line-endings', way: 'history', lines, finding: 'line-endings' };
}

/** Whether `core.autocrlf` stored a file with LF that has CRLF on disk. */
async function convertedAtCheckout({ location, store }: Repository, path: string, entry: Entry): Promise<boolean> {
  if (!location.workTree || (await store.blob(entry.oid)).includes('\r\n')) return false;
  try {
    return (await readFile(diskPath(location.workTree, path))).includes('\r\n');
  } catch (error) {
    if (systemCode(error)) return false;
    throw error;
  }
}

const reasons: Partial<Record<Endings, string>> = {
  'stray-cr': 'has a CR on its own, so Git takes it for binary',
  'double-cr': 'has CR CR LF, so Git takes it for binary',
  odd: 'has control characters, so Git takes it for binary',
};

/** Which files had CRLF, and when. It goes by today's attributes; the rule itself goes by each commit's own. */
export async function endingsReport(
  { repository: { store }, normalizer }: Rewriter,
  lives: readonly SurveyedPath[],
  files: ReadonlyMap<string, Entry>,
  rule: RuleOf<'line-endings'>,
  call: CallContext,
): Promise<EndingsReport> {
  const texts = new Map([['', '']]);
  for (const [path, entry] of files) {
    if (namePart(path) === '.gitattributes' && isFile(entry))
      texts.set(folderPart(path), toRaw(await store.blob(entry.oid)));
  }
  const treatmentOf = (path: string): ReturnType<Attributes['treatment']> =>
    [...texts]
      .filter(([folder]) => path.startsWith(folder))
      .sort(([a], [b]) => a.length - b.length)
      .reduce(
        (outer, [folder, text]) => outer.with(folder, '', folder ? text : extendText(text, rule.lines)),
        Attributes.none,
      )
      .treatment(path);

  const report: EndingsReport = { converted: [], leftAlone: [] };
  const versions = lives.flatMap((life) => life.versions);
  const read = async ({ blob, regular }: (typeof versions)[number]): Promise<Endings> =>
    blob && regular ? normalizer.endingsOf(blob) : 'binary';
  const found = await inBatches(store, versions, call, 'Reading line endings', read, batchSizes.files);
  const endingsOf = new Map(versions.map((version, n) => [version, found[n]]));
  for (const { path, versions: own } of lives) {
    const withCrlf = own.flatMap((version) => {
      const endings = endingsOf.get(version) ?? 'binary';
      return endings === 'binary' || endings === 'no-crlf' ? [] : [{ ...version, endings }];
    });
    if (!withCrlf.length) continue;
    const treatment = isTextImage(path) ? 'none' : treatmentOf(path);
    const lifetime = (some: typeof withCrlf): Lifetime => ({
      spans: mergeSpans(some.flatMap(({ spans }) => spans)),
      changes: some.flatMap(({ spans }) => spans[0]?.[0] ?? []),
    });
    const converted = withCrlf.filter(({ endings }) => converts(endings, treatment));
    const left = withCrlf.filter((version) => !converted.includes(version));
    if (converted.length) report.converted.push({ path, ...lifetime(converted) });
    if (!left[0]) continue;
    const note = isTextImage(path)
      ? 'a firmware image'
      : (reasons[left[0].endings] ?? '.gitattributes says it is not text');
    report.leftAlone.push({ path, ...lifetime(left), note });
  }
  return report;
}
