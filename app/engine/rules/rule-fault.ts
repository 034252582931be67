import { Refusal } from '../../model/refusals/refusal';
import { show } from '../../model/text/show';

/** Why rules cannot be carried out on a tree, thrown by code that does not know whose tree it is. */
export abstract class RuleFault extends Error {
  /** `commit` is a phrase, such as: commit 1a2b3c4 "Add the driver". */
  abstract in(commit: string): Refusal;
}

export class FileFault extends RuleFault {
  constructor(
    private readonly path: string,
    private readonly refusal: Refusal,
  ) {
    super(refusal.message);
  }

  in(commit: string): Refusal {
    const { code, message, cure } = this.refusal;
    return new Refusal(code, `Stopped at ${show(this.path)} in ${commit}. ${message}`, cure);
  }
}

/** Another file's fault, because of which this one was not tried. */
export class PassedOver extends FileFault {}
