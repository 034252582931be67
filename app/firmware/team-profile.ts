import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import type { ObjectStore } from '../git/objects/store';
import { type Corrections, teamProfileName } from '../model/cleanup/types';
import { isFile, type Oid } from '../model/git/oid';
import { literalPattern, matcher } from '../model/git/patterns';
import { type Problem, Refusal } from '../model/refusals/refusal';
import { parseStored, readStored, type StoredFormat, writeStored } from '../system/stored';
import { unicodeText } from '../system/text/unicode';

const patterns = z.array(z.string().min(1)).default([]);
export const correctionsSchema = z.object({ remove: patterns, keep: patterns });

// It arrives with a clone, so it holds patterns only: no expressions, and nothing to run.
const schema = z.object({ version: z.literal(1), corrections: z.array(correctionsSchema) });
const format: StoredFormat<z.infer<typeof schema>> = {
  what: "team's profile",
  version: 1,
  schema,
  cure: 'Correct it, or delete it.',
  exact: true,
};

/** A team's corrections of Respin's verdicts, oldest first. */
export type TeamProfile = readonly Corrections[];

export function parseTeamProfile(data: Buffer): TeamProfile {
  return parseStored(format, unicodeText(data) ?? '', teamProfileName).corrections;
}

export async function teamProfileIn(store: ObjectStore, commit: Oid | null): Promise<TeamProfile> {
  const entry = (await store.tree(await store.treeOf(commit))).get(teamProfileName);
  return entry && isFile(entry) ? parseTeamProfile(await store.blob(entry.oid)) : [];
}

/** For work that can go on without a profile that cannot be read. */
export async function unlessDamaged(
  reading: Promise<TeamProfile>,
): Promise<{ team: TeamProfile; problem: Problem | null }> {
  try {
    return { team: await reading, problem: null };
  } catch (error) {
    if (error instanceof Refusal) return { team: [], problem: error.toJSON() };
    throw error;
  }
}

export function readTeamProfile(workTree: string): TeamProfile {
  const file = join(workTree, teamProfileName);
  if (lstatSync(file, { throwIfNoEntry: false })?.isFile() === false) {
    throw new Refusal('bad-profile', `${file} is not an ordinary file.`, 'Move it elsewhere.');
  }
  return readStored(format, file)?.corrections ?? [];
}

export function addToTeamProfile(workTree: string, added: Corrections): void {
  const replaced = new Set([...added.remove, ...added.keep]);
  const still = (list: string[]): string[] => list.filter((pattern) => !replaced.has(pattern));
  const earlier = readTeamProfile(workTree).map(({ remove, keep }) => ({ remove: still(remove), keep: still(keep) }));
  const corrections = [...earlier, added].filter(({ remove, keep }) => remove.length || keep.length);
  const profile = { version: 1, corrections };
  writeStored(join(workTree, teamProfileName), profile);
}

/** What the team has said of a path. Later corrections win, and within one, keeping does. */
export function teamDecision(team: TeamProfile): (path: string) => 'keep' | 'remove' | 'remove-by-name' | undefined {
  const latestFirst = [...team].reverse().map(({ remove, keep }) => ({
    removes: remove.length ? matcher(remove) : null,
    keeps: keep.length ? matcher(keep) : null,
    names: new Set(remove),
  }));
  return (path) => {
    for (const { removes, keeps, names } of latestFirst) {
      if (keeps?.(path)) return 'keep';
      if (removes?.(path)) return names.has(literalPattern(path)) ? 'remove-by-name' : 'remove';
    }
    return undefined;
  };
}
