import type { z } from 'zod';
import type { Oid } from '../git/oid';
import { checkCodes } from './check-codes';
import type { editSchema, profileSchema } from './schema';

export type Profile = z.infer<typeof profileSchema>;
export type CheckCode = (typeof checkCodes)[number];

/** A finding of a `required` check means that the series is not ready. */
export type Level = 'required' | 'advice' | 'off';

interface Check extends Record<Profile, Level> {
  title: string;
  reason: string;
}

export const checks: Record<CheckCode, Check> = {
  'conflict-markers': {
    title: 'Conflict markers',
    reason: 'Lines such as <<<<<<< are left from an unfinished merge, and do not compile.',
    pr: 'required',
    maintainer: 'required',
  },
  'generated-files': {
    title: 'Generated files',
    reason: 'Files that every build writes again hide the real change, and conflict for everyone.',
    pr: 'required',
    maintainer: 'required',
  },
  'fixup-left': {
    title: 'Unfinished commits',
    reason: 'A “fixup!”, “squash!” or “wip” commit was meant to become part of another.',
    pr: 'required',
    maintainer: 'required',
  },
  'behind-upstream': {
    title: 'Behind the upstream',
    reason: 'What you tested is not what the project will get once your commits meet the newer ones.',
    pr: 'required',
    maintainer: 'off',
  },
  'back-merge': {
    title: 'Upstream merged in',
    reason: 'Merging the upstream into your branch mixes other people’s work into yours.',
    pr: 'required',
    maintainer: 'advice',
  },
  'merge-commit': {
    title: 'Merge commits',
    reason: 'A straight line of commits can be read, tested and sent one by one.',
    pr: 'required',
    maintainer: 'off',
  },
  'merge-reason': {
    title: 'Merges without a reason',
    reason: 'Only its message can tell a later reader what a merge brought, and why then.',
    pr: 'off',
    maintainer: 'required',
  },
  'subject-length': {
    title: 'Long subjects',
    reason: 'Lists of commits cut a long first line short.',
    pr: 'required',
    maintainer: 'advice',
  },
  'subject-area': {
    title: 'Subjects without an area',
    reason: '“adc: average samples” tells a reader at once which part a commit is about.',
    pr: 'required',
    maintainer: 'advice',
  },
  'body-wrap': {
    title: 'Message layout',
    reason: 'Git wraps no lines, and takes all up to the first blank line as the subject.',
    pr: 'required',
    maintainer: 'advice',
  },
  'untagged-base': {
    title: 'Not based on a release',
    reason: 'A release is a tested state. Any other commit may bring faults that are not yours.',
    pr: 'off',
    maintainer: 'advice',
  },
  'unsigned-merge': {
    title: 'Unsigned work merged',
    reason: 'A good signature shows who the merged work came from. Ask for a signed tag, or import the signer’s key.',
    pr: 'off',
    maintainer: 'advice',
  },
  published: {
    title: 'Shared history rewritten',
    reason: 'Whoever built on the old commits has to move their work.',
    pr: 'advice',
    maintainer: 'advice',
  },
  'other-author': {
    title: 'Someone else’s commits rewritten',
    reason: 'Their name stays on commits that they have not seen.',
    pr: 'advice',
    maintainer: 'advice',
  },
  retest: {
    title: 'Not built since it moved',
    reason: 'Commits that apply cleanly to a new base can still fail on it.',
    pr: 'advice',
    maintainer: 'advice',
  },
};

export type Edit = z.infer<typeof editSchema>;

export type Fix = { label: string } & (Edit | { kind: 'build' });

export interface Finding {
  code: CheckCode;
  /** Says what is wrong, with `commit` where there is one. */
  message: string;
  commit?: Oid;
  fix?: Fix;
}
