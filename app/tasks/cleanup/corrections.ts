import { addToTeamProfile, parseTeamProfile, readTeamProfile, type TeamProfile } from '../../firmware/team-profile';
import type { Repository } from '../../git/repository/repository';
import { type Corrections, teamProfileName } from '../../model/cleanup/types';
import { isFile, type Oid } from '../../model/git/oid';
import { Refusal } from '../../model/refusals/refusal';

/** As it is on disk, committed or not. A bare repository has it in its latest commit. */
export async function teamProfileOf({ location, store }: Repository, head: Oid | null): Promise<TeamProfile> {
  if (location.workTree) return readTeamProfile(location.workTree);
  const entry = (await store.tree(await store.treeOf(head))).get(teamProfileName);
  return entry && isFile(entry) ? parseTeamProfile(await store.blob(entry.oid)) : [];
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
