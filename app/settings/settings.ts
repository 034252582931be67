import { join } from 'node:path';
import { z } from 'zod';
import { homeFolder } from './home';
import { readStored, writeStored, type StoredFormat } from './stored';

const settingsSchema = z.looseObject({
  version: z.literal(1),
  /** Repository folders, most recent first. */
  recent: z.array(z.string()).default([]),
  /** Git folders whose own programs may run. */
  trusted: z.array(z.string()).default([]),
  oldestFirst: z.boolean().default(false),
});
export type Settings = z.infer<typeof settingsSchema>;

const format: StoredFormat<Settings> = {
  what: 'settings file',
  version: 1,
  schema: settingsSchema,
  cure: 'Correct the file, or delete it to start with the defaults.',
};

const file = (): string => join(homeFolder(), 'settings.json');

export function defaultSettings(): Settings {
  return settingsSchema.parse({ version: 1 });
}

export function readSettings(): Settings {
  return readStored(format, file()) ?? defaultSettings();
}

export function updateSettings(change: (settings: Settings) => Partial<Settings>): Settings {
  const before = readSettings();
  const after = { ...before, ...change(before) };
  writeStored(file(), after);
  return after;
}
