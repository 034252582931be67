import type { Follower, Preview } from '../../../app/model/preview/types';
import { count } from '../../../app/model/text/show';

// Rules move every branch and tag, so one that does not follow the edits may move all the same.
const moves = (preview: Pick<Preview, 'moves'>, ref: string): boolean => preview.moves.some(({ name }) => name === ref);

/** What becomes of a branch that sits on rewritten commits. */
export function describeFollower(
  { ref, ownCommits, busyIn, follows }: Follower,
  preview: Pick<Preview, 'moves'>,
): string {
  const own = ownCommits ? `, with its ${count(ownCommits, 'commit')}` : '';
  if (busyIn) return `${moves(preview, ref) ? 'cannot move' : 'stays'}, because it is checked out in ${busyIn}`;
  if (follows) return `follows onto the new history${own}`;
  const fate = moves(preview, ref) ? 'gets the clean-up, but not your edits' : 'stays on the old history';
  return `${fate}; tick to bring it along${own}`;
}

/** The same for all such tags together. */
export function describeTags(preview: Pick<Preview, 'moves' | 'tags'>, follow: boolean): string {
  const [s, them] = preview.tags.length > 1 ? ['', 'them'] : ['s', 'it'];
  if (follow) return `follow${s} onto the new history`;
  const fate = preview.tags.some((tag) => moves(preview, tag))
    ? `get${s} the clean-up, but not your edits`
    : `stay${s} on the old history`;
  return `${fate}; tick to bring ${them} along`;
}
