import { readFile } from 'node:fs/promises';
import { Extender } from '../../engine/rules/extend';
import type { RuleTools } from '../../engine/rules/tools';
import { batchSizes, inBatches } from '../../git/objects/batches';
import { isLargeBinary } from '../../git/objects/large-binary';
import { editTree } from '../../git/objects/tree-edit';
import type { Repository } from '../../git/repository/repository';
import { mergeSpans } from '../../model/cleanup/spans';
import type { EndingsReport, Lifetime } from '../../model/cleanup/types';
import type { Memo } from '../../model/collections/memo';
import { type Entry, isFile, type Oid } from '../../model/git/oid';
import { isSource, isTextImage, namePart } from '../../model/git/paths';
import { literalPattern } from '../../model/git/patterns';
import type { CallContext } from '../../model/host/call';
import { limits } from '../../model/refusals/limits';
import { sure, systemCode } from '../../model/refusals/refusal';
import type { PathAttributes } from '../../model/rules/kinds/kind';
import { toLf } from '../../model/rules/kinds/line-endings';
import type { RuleOf } from '../../model/rules/schema';
import { converts, type Endings, endingsOf, treatmentOf } from '../../model/text/crlf';
import { diskPath } from '../../system/disk-path';
import type { SurveyedPath, Version } from './survey';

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

/** Today's files, every path that there ever was, and which of those Respin would remove. */
export interface EndingsQuestion {
  files: ReadonlyMap<string, Entry>;
  all: readonly SurveyedPath[];
  leaving(): Promise<ReadonlySet<string>>;
}

/** Which files had CRLF, and when. It goes by today's attributes; the rule itself goes by each commit's own. */
export async function endingsReport(
  repository: Repository,
  tools: RuleTools,
  known: Memo<Endings>,
  { files, all, leaving }: EndingsQuestion,
  call: CallContext,
): Promise<EndingsReport> {
  const { store } = tools;
  const attributesOf = await attributesWith(tools, files, (await lineEndingsRule(repository, files)).lines);
  let lives: SurveyedPath[] = [];
  const report: EndingsReport = { converted: [], leftAlone: [] };
  const readable = ({ blob, regular, size }: Version): Oid | null =>
    regular && size <= limits.fileBytes ? blob : null;
  // Converting tells nearly all, and the preview that follows then has that done.
  const changer = tools.changerFor(toLf);
  const attributes = new Map<string, PathAttributes>();
  await changer.ahead.files(call, async (want) => {
    const offer = async ({ path, versions: own }: SurveyedPath): Promise<void> => {
      const values = await attributesOf(path);
      attributes.set(path, values);
      for (const blob of own.flatMap((version) => readable(version) ?? [])) want(blob, path, values);
    };
    // Sources nearly always stay, so they need not wait for the verdicts.
    await Promise.all(all.filter(({ path }) => isSource(path)).map(offer));
    const gone = await leaving();
    lives = all.filter(({ path }) => !gone.has(path));
    await inBatches(
      store,
      lives.filter(({ path }) => !isSource(path)),
      call,
      'Reading line endings',
      offer,
    );
  });
  const versions = lives.flatMap(({ path, versions: own }) => own.map((version) => ({ path, version })));
  const read = async ({ path, version }: (typeof versions)[number]): Promise<Endings> => {
    const blob = readable(version);
    if (!blob) return 'binary';
    const result = changer.known(blob, toLf.rule.treatment(path, sure(attributes.get(path), 'attributes')));
    if (result && result !== blob) return 'crlf';
    if (result && !changer.unalterableBlobs.has(blob)) return 'no-crlf';
    return known.get(blob, async () =>
      (await isLargeBinary(store, blob)) ? 'binary' : endingsOf(await store.blob(blob)),
    );
  };
  const found = await inBatches(store, versions, call, 'Reading line endings', read, batchSizes.files);
  const byVersion = new Map(versions.map(({ version }, n) => [version, found[n]]));
  for (const { path, versions: own } of lives) {
    const withCrlf = own.flatMap((version) => {
      const endings = byVersion.get(version) ?? 'binary';
      return endings === 'binary' || endings === 'no-crlf' ? [] : [{ ...version, endings }];
    });
    if (!withCrlf.length) continue;
    const treatment = isTextImage(path) ? null : treatmentOf(await attributesOf(path));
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

/** Today's attributes, once the top file has these lines. */
async function attributesWith(
  { store, attributes }: RuleTools,
  files: ReadonlyMap<string, Entry>,
  lines: readonly string[],
): Promise<(path: string) => Promise<PathAttributes>> {
  const own = [...files].filter(([path, entry]) => namePart(path) === '.gitattributes' && isFile(entry));
  const today = await editTree(
    store,
    store.emptyTree,
    own.map(([path, entry]) => ({ path, entry })),
  );
  const tree = await new Extender(store, '.gitattributes', lines).map(today);
  return async (path) => (await attributes.at(tree, path)).of(path);
}
