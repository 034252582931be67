import type { Oid } from '../git/oid';
import type { CatchUpChoices, Plan } from '../plan/schema';
import { count, listOf, shortRef } from '../text/show';
import type { ReplacedBy } from './outgoing';

/** What in this clone still stands on a history that a server has replaced. */
export interface Behind {
  remote: string;
  /** The server's branches that were rewritten. */
  rewritten: string[];
  by: ReplacedBy;
  /** Local branches and tags, each with the number of its commits that the server never had. */
  refs: { name: string; commits: number }[];
  /** The same commits, each counted once. */
  commits: number;
  stashes: number;
}

/** Something that catching up leaves out, unless its `key` is among the choices' `kept`. */
export interface Doubt {
  key: string;
  title: string;
  why: string;
}

export const usualChoices: CatchUpChoices = { kept: [], staysPut: false };

export function describeRewrite({ remote, rewritten, by }: Behind): string {
  const names = listOf(rewritten.map(shortRef));
  if (by === 'unsure') return `${remote} has another version of the history of ${names}.`;
  return by === 'you'
    ? `You have rewritten ${names} on ${remote}.`
    : `The history of ${names} on ${remote} was rewritten.`;
}

export function describeStranded({ refs, commits, stashes }: Behind): string {
  const names = [...refs.map(({ name }) => shortRef(name)), ...(stashes ? [count(stashes, 'stash', 'stashes')] : [])];
  const own = commits ? `, with ${count(commits, 'commit')} that the new one lacks` : '';
  return `Still on the old one: ${listOf(names, 4)}${own}.`;
}

/** Every place that a plan which catches up puts something on. */
export function catchUpTargets({ catchUp, scope, head, placements, steps }: Plan): Oid[] {
  if (!catchUp) return [];
  const ends = [...placements, ...catchUp.tags, ...catchUp.stashes].map(({ to }) => to);
  const targets = [head, ...ends, ...steps.flatMap(({ parents }) => parents)];
  return targets.flatMap((target) =>
    target.kind === 'commit' ? target.oid : (target.kind === 'base' && scope.onto) || [],
  );
}
