import { statSync } from 'node:fs';
import { sep } from 'node:path';
import { emptyPlan, requireTip } from '../../engine/plans/create';
import { parseMailmap } from '../../engine/rules/mailmap';
import type { Session } from '../../engine/session';
import { listFiles } from '../../git/objects/tree-walk';
import { requireNoOperation } from '../../git/repository/operation';
import { recommendedRules, yieldTo } from '../../model/cleanup/recommended';
import { isSafePath } from '../../model/git/safe-path';
import { Refusal } from '../../model/refusals/refusal';
import type { Rule } from '../../model/rules/schema';
import { readUserBytes, readUserText } from '../../system/text/user-file';
import { Cleaner } from '../../tasks/cleanup/cleaner';
import { lineEndingsRule } from '../../tasks/cleanup/endings';
import { saveIdMap } from '../../tasks/cleanup/save';
import { describeDiagnosis, describeSummary, diagnosisData } from './cleanup-text';
import { givenPath, type CommonOptions } from './common';
import type { Report } from './report';
import { runPlan } from './run-plan';

export interface CleanupOptions extends CommonOptions {
  auto?: boolean;
  remove?: string[];
  keep?: string[];
  move?: string[];
  inject?: string[];
  eol?: boolean;
  mailmap?: string;
  idMap?: string;
}

export async function cleanup(session: Session, options: CleanupOptions): Promise<Report> {
  const { repository } = session;
  await requireNoOperation(repository);
  const { refs } = await session.snapshot();
  const tip = requireTip(refs, refs.current);
  const cleaner = Cleaner.of(session.previewer.rewriter);
  let rules = await givenRules(session, options);
  const auto = options.auto || (!rules.length && !options.eol);

  // Explicit rules need no diagnosis, and reading every file's line endings is the slowest part of one.
  const diagnosis = auto || options.dryRun ? (await cleaner.examine(refs, [], {})).diagnosis : null;
  const endings = diagnosis && (auto || options.eol) ? await cleaner.endings(refs, [], {}) : null;
  if (auto && diagnosis) {
    rules = [...yieldTo(options.remove ?? [], recommendedRules(diagnosis, endings), diagnosis), ...rules];
    if (options.remove && !rules.includes(diagnosis.ignore)) rules.push(diagnosis.ignore);
  }
  if (options.eol && !rules.some(({ kind }) => kind === 'line-endings')) {
    const { store } = repository;
    rules.push(await lineEndingsRule(repository, await listFiles(store, await store.treeOf(tip))));
  }

  const plan = { ...emptyPlan(refs.current, tip), rules };
  const ruled = await session.previewer.rewriter.rewrite(plan, refs, {});
  const summary = diagnosis && !ruled.blockers.length ? await cleaner.summary(plan, refs, {}) : null;
  if (options.idMap && !ruled.blockers.length) {
    await saveIdMap(givenPath(options, options.idMap), await cleaner.idMap(plan, refs, {}));
  }
  const report = await runPlan(session, plan, options);
  const advice = auto ? (diagnosis?.findings.filter(({ recommended }) => recommended) ?? []) : [];
  const idle = rules.length > 0 && rules.every(({ kind }) => kind === 'keep');
  const dropped = await Promise.all(
    [...ruled.dropped].map(async (oid) => ({ oid, commit: await repository.store.commit(oid) })),
  );
  const succeeded = report.status === 'applied' || report.status === 'ready';
  return {
    ...report,
    warnings: [
      ...(report.warnings ?? []),
      ...advice.flatMap(({ advice: message }) => (message ? [{ code: 'advice', message }] : [])),
      ...(idle ? [{ code: 'keep-alone', message: '--keep does nothing by itself. Add --auto or --remove.' }] : []),
    ],
    lines: [
      ...(diagnosis && options.dryRun ? describeDiagnosis(diagnosis, endings) : []),
      ...(succeeded ? describeSummary(summary, ruled, dropped) : []),
      ...(report.lines ?? []),
    ],
    extra: {
      ...report.extra,
      removed: ruled.removed,
      dropped: [...ruled.dropped],
      before: summary?.before,
      after: summary?.after,
      diagnosis: diagnosis && options.dryRun ? diagnosisData(diagnosis, endings) : undefined,
    },
  };
}

async function givenRules(session: Session, options: CleanupOptions): Promise<Rule[]> {
  const rules: Rule[] = [];
  for (const kind of ['remove', 'keep'] as const) {
    const patterns = options[kind]?.map((pattern) => patternOf(kind, pattern));
    if (patterns) rules.push({ kind, patterns });
  }
  for (const given of options.move ?? []) {
    const [from, to, ...rest] = given.split(':');
    if (!from || !to || rest.length) throw badUsage('--move', given, 'OLD:NEW', 'panel0862.c:panel.c');
    rules.push({ kind: 'move', from: pathOf(from), to: pathOf(to) });
  }
  for (const given of options.inject ?? []) {
    const [, path, name] = /^([^=]+)=(.+)$/s.exec(given) ?? [];
    if (!path || !name) throw badUsage('--inject', given, 'PATH=FILE', 'LICENSE=../LICENSE');
    const file = givenPath(options, name);
    const content = session.repository.store.write('blob', await readUserBytes(file, 'file to inject'));
    // Windows has no such bit, and some file systems set it on everything.
    const executable =
      (statSync(file).mode & 0o100) > 0 && (await session.snapshot()).config.flag('core.filemode', true);
    rules.push({ kind: 'inject', path: pathOf(path), content, where: 'always', executable });
  }
  if (options.mailmap !== undefined) {
    const file = givenPath(options, options.mailmap);
    const corrections = parseMailmap(await readUserText(file, 'mailmap'), file);
    if (!corrections.length)
      throw new Refusal('bad-mailmap', `${file} corrects nobody.`, 'Add a line for each person.');
    rules.push({ kind: 'mailmap', corrections });
  }
  return rules;
}

function patternOf(kind: string, given: string): string {
  if (!given.trim() || /[\r\n]/.test(given)) throw badUsage(`--${kind}`, given, 'a gitignore pattern', 'build/');
  // A shell completes to "./build/", and no .gitignore line starts like that. One that starts with # is a comment.
  return given.replace(/^\.\//, '/').replace(/^#/, '\\#');
}

function pathOf(given: string): string {
  const path = given.replaceAll(sep, '/').replace(/^\.\/|\/+$/g, '');
  if (isSafePath(path)) return path;
  throw new Refusal(
    'bad-path',
    `"${given}" is not a path inside the project.`,
    'Give it from the top folder, as in src/main.c.',
  );
}

function badUsage(flag: string, given: string, form: string, example: string): Refusal {
  return new Refusal('usage', `${flag} takes ${form}, and was given "${given}".`, `For example: ${flag} ${example}`);
}
