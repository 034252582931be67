import type { Commit } from '../../git/objects/commit';
import { readable, withText } from '../../git/objects/commit-text';
import { signOff } from '../../model/plan/commit-options';
import type { Plan, Step } from '../../model/plan/schema';

const personIn = (line: string): string => line.slice(0, line.lastIndexOf('>') + 1);
const dateIn = (line: string): string => line.slice(line.lastIndexOf('>') + 1);

/** Signs off and dates the commit that `step` starts, whose committer is the user already. */
export function withCommitOptions(commit: Commit, step: Step, { commitOptions = {}, time }: Plan): Commit {
  const resets = commitOptions.resetAuthorDate && !step.author?.time;
  const author = resets ? `${personIn(commit.author)} ${time}` : commit.author;
  // Old tools wrote author lines without a date that Git would take.
  const takesDate = commitOptions.committerDateIsAuthorDate && /^ \d+ [+-]\d{4}$/.test(dateIn(author));
  const committer = takesDate ? personIn(commit.committer) + dateIn(author) : commit.committer;
  const dated = { ...commit, author, committer };
  if (!commitOptions.signOff || commit.parents.length > 1) return dated;
  const message = signOff(readable(dated, dated.message), personIn(readable(dated, committer)));
  return withText(dated, { message });
}
