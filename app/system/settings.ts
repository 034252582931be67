import { join } from 'node:path';
import * as z from 'zod';
import { type Problem, problemOf } from '../model/refusals/refusal';
import type { DiffOptions } from '../model/text/compare';
import { homeFolder } from './home';
import { readStored, type StoredFormat, writeStored } from './stored';

export const diffOptionsSchema = z.object({
  layout: z.enum(['auto', 'side', 'inline']),
  wraps: z.boolean(),
  whiteSpace: z.boolean(),
  lineEndings: z.boolean(),
}) satisfies z.ZodType<DiffOptions>;

const settingsSchema = z.looseObject({
  version: z.literal(1),
  /** Repository folders, most recent first. */
  recent: z.array(z.string()).default([]),
  /** Git folders whose own programs may run. */
  trusted: z.array(z.string()).default([]),
  oldestFirst: z.boolean().default(false),
  diff: diffOptionsSchema.optional(),
  /** Without it, the bundled one. */
  git: z.enum(['bundled', 'installed']).optional(),
});
export type Settings = z.infer<typeof settingsSchema>;

const format: StoredFormat<Settings> = {
  what: 'settings file',
  version: 1,
  schema: settingsSchema,
  cure: 'Correct the file, or delete it to start with the defaults.',
};

const file = (): string => join(homeFolder(), 'settings.json');

const defaults = (): Settings => settingsSchema.parse({ version: 1 });

export function readSettings(): Settings {
  return readStored(format, file()) ?? defaults();
}

/** An unreadable settings file must not keep the window from opening. It stays as it is, and is reported. */
export function readSettingsOrDefaults(): { settings: Settings; problem: Problem | null } {
  try {
    return { settings: readSettings(), problem: null };
  } catch (error) {
    return { settings: defaults(), problem: problemOf(error) };
  }
}

export function updateSettings(change: (settings: Settings) => Partial<Settings>): Settings {
  const before = readSettings();
  const after = { ...before, ...change(before) };
  writeStored(file(), after);
  return after;
}
