import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { Refusal } from '../model/refusals/refusal';
import { homeFolder } from '../system/home';
import { readUserText } from '../system/text/user-file';

const expression = z.string().transform((source, context) => {
  try {
    return new RegExp(source, 'gm');
  } catch {
    context.addIssue('must be a regular expression');
    return z.NEVER;
  }
});
const patterns = z.array(z.string().min(1));

const group = z.strictObject({
  /** Gitignore patterns, anchored to the folder that `in` names. "/" is that whole folder. */
  patterns: patterns.min(1),
  in: z.enum(['project', 'output']).default('project'),
  why: z.string().min(1),
});

const removalSchema = group.extend({
  /** Offered, but not ticked. */
  unsure: z.boolean().default(false),
  /** Goes into .gitignore even if no such file was ever committed. */
  ignore: z.boolean().default(false),
  /** Even sources and libraries here are generated. */
  sourcesToo: z.boolean().default(false),
  /** A folder with a name that anyone might choose: it needs signs of a build, and only what a build writes goes. */
  built: z.boolean().default(false),
  /** Names that the tool gives its own files in that folder. They are such signs. */
  named: patterns.default([]),
  /** Only with a file beside it that has the same name and one of these endings. */
  beside: patterns.optional(),
  /** Only if the project's folder holds a file like one of these. */
  near: patterns.optional(),
  /** Only if the file was always empty. */
  empty: z.boolean().default(false),
  advice: z.string().optional(),
});
export type Removal = z.infer<typeof removalSchema>;

/** What Respin knows of one tool. docs/profiles.md describes the format. */
export const profileSchema = z.strictObject({
  version: z.literal(1),
  id: z.string().regex(/^[a-z\d-]+$/),
  name: z.string().min(1),
  /** With none, the profile holds for the whole repository. */
  markers: z.array(
    z.strictObject({
      file: z.string().min(1),
      contains: expression.optional(),
      lacks: expression.optional(),
      with: z.string().optional(),
      /** The file lies in an output folder, and the project is taken to be the folder above. */
      inOutput: z.boolean().default(false),
    }),
  ),
  projectFiles: patterns.default([]),
  references: z
    .array(z.strictObject({ match: expression, kind: z.enum(['file', 'source', 'command']).default('file') }))
    .default([]),
  outputFolders: z
    .strictObject({
      match: z.array(expression).default([]),
      holding: patterns.default([]),
      usual: patterns.default([]),
      inside: patterns.default([]),
    })
    .prefault({}),
  remove: z.array(removalSchema),
  keep: z.array(group.extend({ quiet: z.boolean().default(false) })).default([]),
  closeFirst: patterns.default([]),
  needsAutocrlf: z.boolean().default(false),
});
export type Profile = z.infer<typeof profileSchema>;

const bundled = import.meta.glob<unknown>('../../resources/profiles/*.json', { eager: true, import: 'default' });

export function profileFolder(): string {
  return join(homeFolder(), 'profiles');
}

/** Respin's profiles and the user's. One of the user's replaces Respin's of the same id. */
export async function loadProfiles(): Promise<Profile[]> {
  const folder = profileFolder();
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /\.json$/i.test(name)) : [];
  const own = await Promise.all(names.sort().map((name) => readProfile(join(folder, name))));
  const all = [...Object.values(bundled).map((data) => profileSchema.parse(data)), ...own];
  return [...new Map(all.map((profile) => [profile.id, profile])).values()];
}

async function readProfile(file: string): Promise<Profile> {
  const text = await readUserText(file, 'profile');
  const refuse = (cause: string): Refusal =>
    new Refusal('bad-profile', `The profile ${file} cannot be used: ${cause}`, 'Correct it, or move it elsewhere.');
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw refuse(`it is not JSON (${error instanceof Error ? error.message : String(error)}).`);
  }
  if (z.object({ version: z.number().gt(1) }).safeParse(data).success) throw refuse('it is for a newer Respin.');
  const result = profileSchema.safeParse(data);
  if (result.success) return result.data;
  throw refuse(`${result.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; ')}.`);
}
