import type { RefMove } from '../../model/git/refs';
import { problemOf, Refusal } from '../../model/refusals/refusal';

/** The one failure after which something has changed: refs have moved, and the rest follows at the next start. */
export class Unfinished extends Refusal {
  constructor(
    cause: unknown,
    readonly moved: RefMove[],
  ) {
    const { message, cure } = problemOf(cause);
    super(
      'unfinished',
      `The history has changed, but Respin could not finish bringing the rest along: ${message}`,
      `${cure.replace(/, then try again\.$/, '.')} Then open the repository in Respin again, or run "respin log", and it finishes. Nothing is lost.`,
    );
  }
}
