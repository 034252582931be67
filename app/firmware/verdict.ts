import type { Removal } from './profiles';
import type { Project } from './projects';

export interface Verdict {
  fate: 'goes' | 'unsure' | 'stays';
  /** Why, in words that hold for every file like it. */
  why: string;
  /** The same for this very file, where there is more to say. */
  reason?: string;
  /** The part of a profile that it follows. */
  by?: { project: Project; removal: Removal };
  /** From the top of the repository. It matches this file, and whatever else it matches has a verdict too. */
  pattern?: string;
}

export const stays = (why: string): Verdict => ({ fate: 'stays', why });
export const unsure = (why: string): Verdict => ({ fate: 'unsure', why });
