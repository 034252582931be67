import { commitInfo, type CommitInfo } from '../../../git/history/commit-info';
import { walk } from '../../../git/repository/ancestry';
import { foldMarker } from '../../../model/plan/autosquash';
import { isTrailer, rewrap } from '../../../model/plan/message-tools';
import type { Fix } from '../../../model/review/catalogue';
import { count, fileName } from '../../../model/text/show';
import type { CheckContext, Checker, Found } from './context';

const areaPrefix = /^[^\s:]+(, [^\s:]+)*: \S/;

const lengthOf = (line: string): number => [...line].length;
const linesOf = (message: string): string[] => message.trim().split(/\r?\n/);
const isUnfinished = ({ subject }: CommitInfo): boolean => foldMarker.test(subject) || /\bwip\b/i.test(subject);
const byHand = ({ oid }: CommitInfo, label: string): Fix => ({ label, kind: 'open', commit: oid, path: null });

/** Git writes the subjects of merges and reverts, and those of fixups go away. */
function ownWords({ commits }: Pick<CheckContext, 'commits'>): CommitInfo[] {
  return commits.filter(
    ({ parents, subject }) => parents.length < 2 && !foldMarker.test(subject) && !/^Revert "/.test(subject),
  );
}

export const subjectLength: Checker = (context) =>
  ownWords(context).flatMap((commit) => {
    const { subjectLimit, bodyLimit } = context.settings;
    const [subject = '', ...rest] = linesOf(commit.message);
    if (lengthOf(subject) <= subjectLimit) return [];
    // Only a whole first sentence or clause makes a subject. Cut anywhere else, it would say less, or something else.
    const cut = [...subject].slice(0, subjectLimit + 3).join('');
    const short = /^(.*\w{3})(?:[.;] | - |, (?:and|so|because|which|since) )/.exec(cut)?.[1] ?? subject;
    const whole = rewrap(`${short}\n\n${subject}\n`, bodyLimit);
    const message = `${whole.trimEnd()}\n\n${rest.join('\n').trim()}`;
    const fix: Fix =
      lengthOf(short) <= subjectLimit && short.split(' ').length > 2 && !/\([^)]*$/.test(short)
        ? { label: 'Shorten it', kind: 'reword', commit: commit.oid, message }
        : byHand(commit, 'Reword…');
    return {
      commit: commit.oid,
      message: `The subject has ${lengthOf(subject)} characters; the limit is ${subjectLimit}.`,
      fix,
    };
  });

export const subjectArea: Checker = async (context) => {
  const found: Found[] = [];
  for (const commit of ownWords(context).filter(({ subject }) => !areaPrefix.test(subject))) {
    const paths = [...(await context.patches.filesOf(commit.oid)).keys()];
    const area = commonestStem(paths);
    const message = `${area}: ${withSmallStart(commit.message.trimStart(), paths)}`;
    const fits = lengthOf(linesOf(message)[0] ?? '') <= context.settings.subjectLimit;
    const hasOwnPrefix = /^([[(]|\S+ ?:)/.test(commit.subject) || commit.subject.toLowerCase().startsWith(`${area} `);
    const fix: Fix =
      areaPrefix.test(message) && fits && !hasOwnPrefix && !isUnfinished(commit)
        ? { label: `Add “${area}:”`, kind: 'reword', commit: commit.oid, message }
        : byHand(commit, 'Reword…');
    found.push({ commit: commit.oid, message: 'The subject is not of the form “area: summary”.', fix });
  }
  return found;
};

/** A name keeps its capital: "Timer1", "HardFault", or a word that has one in mid-sentence or in a file's name too. */
function withSmallStart(message: string, paths: readonly string[]): string {
  return message.replace(/^\p{Lu}\p{Ll}+(?=\s|$)/u, (word) => {
    const isName = new RegExp(`[\\w,] ${word}\\b`).test(message) || paths.some((path) => path.includes(word));
    return isName ? word : word.toLowerCase();
  });
}

/** Whether the latest commits show that this project writes its subjects another way. A young one has no habit yet. */
export async function goesWithoutAreas({ session: { repository }, tip }: CheckContext): Promise<boolean> {
  const latest = await walk(repository, tip ? [tip] : [], [], ['--max-count=100']);
  const own = ownWords({ commits: await Promise.all(latest.map(({ oid }) => commitInfo(repository.store, oid))) });
  return own.length >= 10 && 2 * own.filter(({ subject }) => areaPrefix.test(subject)).length < own.length;
}

/** "adc" for adc.c and adc.h. */
function commonestStem(paths: string[]): string {
  const counts = new Map<string, number>();
  for (const path of paths) {
    const stem = fileName(path)
      .replace(/^\./, '')
      .replace(/\..*/, '')
      .replace(/[\s:]+/g, '-')
      .toLowerCase();
    counts.set(stem, (counts.get(stem) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? '';
}

/** The lines after the subject, less the trailers of the last paragraph. */
function proseOf(message: string): string[] {
  const [, ...body] = linesOf(message);
  const lastGap = body.findLastIndex((line) => !line.trim());
  return body.filter((line, n) => !(n > lastGap && isTrailer(line)));
}

function layoutFaults(message: string, limit: number): string[] {
  const long = proseOf(message).filter((line) => lengthOf(line) > limit && !/\w:\/\/\S/.test(line)).length;
  return [
    ...(linesOf(message)[1]?.trim() ? ['The second line is not blank.'] : []),
    ...(long ? [`The body has ${count(long, 'line')} over ${limit} characters.`] : []),
  ];
}

export const bodyWrap: Checker = ({ commits, settings: { bodyLimit, subjectLimit } }) =>
  commits.flatMap((commit) => {
    const faults = layoutFaults(commit.message, bodyLimit);
    if (!faults.length) return [];
    const message = rewrap(
      commit.message.trimStart().replace(/\r?\n(?![ \t\r]*\n)|\r?\n[ \t\r]*\n/, '\n\n'),
      bodyLimit,
    );
    const [subject = '', second = ''] = linesOf(commit.message);
    const subjectRunsOn = /^\p{Ll}/u.test(second) && lengthOf(subject) > subjectLimit - 10;
    const fix: Fix =
      subjectRunsOn || layoutFaults(message, bodyLimit).length
        ? byHand(commit, 'Reword…')
        : { label: 'Rewrap', kind: 'reword', commit: commit.oid, message };
    return { commit: commit.oid, message: faults.join(' '), fix };
  });

export const fixupLeft: Checker = ({ commits }) => {
  const own = new Set(commits.map(({ oid }) => oid));
  return commits.filter(isUnfinished).map((commit) => {
    const { oid, parents, subject } = commit;
    const isMarked = foldMarker.test(subject);
    const canFold = parents.length === 1 && parents.every((parent) => own.has(parent));
    const name = subject.replace(/^((fixup|squash|amend)!\s*)+/, '');
    const earlier = commits.slice(0, commits.indexOf(commit));
    const hasTarget =
      !isMarked || earlier.some((other) => other.subject.startsWith(name) || other.oid.startsWith(name));
    return {
      commit: oid,
      message: isMarked
        ? 'It still waits to be joined to the commit that it names.'
        : 'It is marked as work in progress.',
      fix:
        canFold && hasTarget
          ? { label: isMarked ? 'Join them' : 'Join to the older commit', kind: 'fold', commit: oid }
          : byHand(commit, 'Reword…'),
    };
  });
};

export const mergeReason: Checker = ({ commits }) =>
  commits.flatMap((commit) => {
    if (commit.parents.length < 2 || saysWhy(commit)) return [];
    return {
      commit: commit.oid,
      message: 'The message does not say why this was merged.',
      fix: byHand(commit, 'Say why…'),
    };
  });

/** Git's own additions do not count: comments, the list of conflicts, and the list of merged subjects. */
function saysWhy({ subject, message }: CommitInfo): boolean {
  if (/\s(because|so that|needed|to (get|fix|pick up))\s/i.test(subject)) return true;
  const prose = proseOf(message).join('\n');
  return /\w/.test(prose.replace(/^(Conflicts:|\* .*:( \(\d+ commits\))?)(\n[ \t].*)*$|^#.*$/gm, ''));
}
