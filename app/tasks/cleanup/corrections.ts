import { addToTeamProfile, readTeamProfile, type TeamProfile, teamProfileIn } from '../../firmware/team-profile';
import type { Repository } from '../../git/repository/repository';
import type { Corrections } from '../../model/cleanup/types';
import type { Oid } from '../../model/git/oid';
import { Refusal } from '../../model/refusals/refusal';

/** As it is on disk, committed or not. A bare repository has it in its latest commit. */
export async function teamProfileOf({ location, store }: Repository, head: Oid | null): Promise<TeamProfile> {
  return location.workTree ? readTeamProfile(location.workTree) : teamProfileIn(store, head);
}

export function saveCorrections({ location }: Repository, corrections: Corrections): void {
  if (!location.workTree) {
    throw new Refusal(
      'bad-profile',
      "A bare repository has no folder to save the team's profile in.",
      'Open a clone of it, and save the corrections there.',
    );
  }
  addToTeamProfile(location.workTree, corrections);
}
