import { Unfinished } from '../../engine/apply/unfinished';
import type { Oid } from '../../model/git/oid';
import type { RefMove } from '../../model/git/refs';
import { problemOf, type Problem } from '../../model/refusals/refusal';
import { shortId, shortRef, show } from '../../model/text/show';

/** How a command ended. With `--json`, all of it but `lines` is printed as one object. */
export interface Report {
  status: 'applied' | 'ready' | 'unchanged' | 'conflicts' | 'failed' | 'refused' | 'unfinished';
  refs?: RefMove[];
  conflicts?: { commit: Oid | null; path: string; kind: string }[];
  warnings?: { code: string; message: string; commit?: Oid }[];
  error?: Problem;
  /** More JSON fields, of one command's own. */
  extra?: Record<string, unknown>;
  /** What a person reads on standard output. */
  lines?: string[];
}

const exitCodes = { applied: 0, ready: 0, unchanged: 0, conflicts: 1, failed: 1, refused: 2, unfinished: 3 } as const;

/** Messages and paths come from the repository, and must not reach a terminal as escape codes. */
function printable(text: string): string {
  return show(text).replace(/(?![\t\n])\p{Cc}/gu, (code) => `\\x${code.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Progress, warnings and errors. */
export function tell(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function describeMove({ name, from, to }: RefMove): string {
  return `  ${shortRef(name)}: ${from ? shortId(from) : '(new)'} -> ${to ? shortId(to) : '(deleted)'}`;
}

export function refusedBy(error: unknown): Report {
  const problem = problemOf(error);
  if (problem.code === 'bug' && error instanceof Error) tell(error.stack ?? '');
  if (error instanceof Unfinished) return { status: 'unfinished', refs: error.moved, error: problem };
  return { status: 'refused', error: problem };
}

export function finish(report: Report, json: boolean | undefined): void {
  const { status, refs = [], conflicts = [], warnings = [], error, extra, lines = [] } = report;
  for (const { message } of warnings) tell(`warning: ${message}`);
  if (error) tell(`respin: ${error.message}\n${error.cure}`);
  if (json) process.stdout.write(`${JSON.stringify({ status, refs, conflicts, warnings, error, ...extra })}\n`);
  else if (lines.length) process.stdout.write(`${printable(lines.join('\n'))}\n`);
  process.exitCode = exitCodes[status];
}
