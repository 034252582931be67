import { hasFailed, isFinished, type BuildState } from '../../../app/model/build/types';
import type { Problem } from '../../../app/model/refusals/refusal';
import { count } from '../../../app/model/text/show';
import type { Tone } from '../../ui/classes';

export interface Evidence {
  /** What keeps the plan from being applied. */
  blockers: readonly Problem[];
  /** The findings of required checks. */
  toFix: number;
  commitsToSend: number;
  /** For each commit of the new history; undefined if it has not been built. */
  builds: readonly (BuildState | undefined)[];
  isBuilding: boolean;
}

/** The one answer to "Is it ready to send?", from everything that the screen knows. */
export function readiness({ blockers, toFix, commitsToSend, builds, isBuilding }: Evidence): {
  tone: Tone;
  title: string;
} {
  if (blockers.length) return { tone: 'red', title: 'Not yet: the plan cannot be applied' };
  // A command that was not found says nothing about the commits.
  const failed = builds.filter((state) => isFinished(state) && hasFailed(state) && !state.notFound).length;
  const reasons = [
    ...(failed ? [`${count(failed, 'commit does', 'commits do')} not build`] : []),
    ...(toFix ? [`${count(toFix, 'thing')} to fix`] : []),
  ];
  if (reasons.length) return { tone: 'amber', title: `Not yet: ${reasons.join(', and ')}` };
  if (!commitsToSend) return { tone: 'grey', title: 'Nothing to send' };
  return isBuilding ? { tone: 'grey', title: 'Waiting for the build' } : { tone: 'green', title: 'Ready to send' };
}
