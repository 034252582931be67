import type { Session } from '../../../engine/session';
import type { CallContext } from '../../../model/host/call';
import { checks, type CheckCode, type Finding, type Level } from '../../../model/review/catalogue';
import { checkCodes } from '../../../model/review/check-codes';
import { Patches } from '../patches';
import type { Series } from '../series';
import type { ReviewSettings } from '../settings';
import { conflictMarkers, generatedFiles } from './content';
import type { Checker } from './context';
import { bodyWrap, fixupLeft, goesWithoutAreas, mergeReason, subjectArea, subjectLength } from './messages';
import { otherAuthor, published, retest } from './rewriting';
import { backMerge, behindUpstream, mergeCommit, unsignedMerge, untaggedBase } from './shape';

const checkers: Record<CheckCode, Checker> = {
  'conflict-markers': conflictMarkers,
  'generated-files': generatedFiles,
  'fixup-left': fixupLeft,
  'behind-upstream': behindUpstream,
  'back-merge': backMerge,
  'merge-commit': mergeCommit,
  'merge-reason': mergeReason,
  'subject-length': subjectLength,
  'subject-area': subjectArea,
  'body-wrap': bodyWrap,
  'untagged-base': untaggedBase,
  'unsigned-merge': unsignedMerge,
  published,
  'other-author': otherAuthor,
  retest,
};

export interface CheckResult {
  code: CheckCode;
  level: Exclude<Level, 'off'>;
  findings: (Finding & { subject?: string })[];
}

/** Runs the checks that are switched on. */
export async function runChecks(
  session: Session,
  series: Series,
  settings: ReviewSettings,
  call: CallContext,
): Promise<CheckResult[]> {
  const { refs } = await session.snapshot();
  const context = { ...series, session, refs, settings, call, patches: Patches.of(session.repository) };
  const subjects = new Map(series.commits.map(({ oid, subject }) => [oid, subject]));
  const results: CheckResult[] = [];
  for (const [done, code] of checkCodes.entries()) {
    const level = checks[code][settings.profile];
    if (level === 'off' || settings.off.includes(code)) continue;
    call.signal?.throwIfAborted();
    call.progress?.({ doing: 'Checking', done, total: checkCodes.length });
    const found = await checkers[code](context);
    const findings = found.map((each) => ({ ...each, code, subject: each.commit && subjects.get(each.commit) }));
    const isOptional = code === 'subject-area' && found.length > 0 && (await goesWithoutAreas(context));
    results.push({ code, level: isOptional ? 'advice' : level, findings });
  }
  return results;
}
