import type { RefMove } from '../git/refs';
import { refMoved } from '../refusals/refs';
import { Refusal } from '../refusals/refusal';
import { shortRef } from '../text/show';
import type { Preview } from './types';

/** What weighs on a user's consent to a plan, beside its ref moves. */
export function noticesOf({ warnings, followers }: Preview): string[] {
  return [
    ...followers.flatMap(({ ref, follows }) => (follows ? [] : `${shortRef(ref)} would stay on the old commits.`)),
    ...warnings.flatMap(({ harm, code, message }) => (harm || code === 'tag-stays' ? message : [])),
  ];
}

/** Refuses a plan whose preview now says something that the one which the user saw did not. */
export function requireNothingNew(
  seen: { moves: readonly RefMove[]; notices?: string[] | undefined },
  now: Preview,
): void {
  const describe = (moves: readonly RefMove[]): Set<string> =>
    new Set(moves.map(({ name, from, to }) => `${name} ${from} ${to}`));
  const [before, after] = [describe(seen.moves), describe(now.moves)];
  const differing = [...before, ...after].find((move) => !before.has(move) || !after.has(move));
  if (differing) throw refMoved(differing.slice(0, differing.indexOf(' ')));
  const news = noticesOf(now).find((notice) => seen.notices && !seen.notices.includes(notice));
  if (!news) return;
  throw new Refusal(
    'changed-since-preview',
    `The repository has changed since the preview. ${news}`,
    'Nothing was changed. Look at the preview again, then apply.',
  );
}
